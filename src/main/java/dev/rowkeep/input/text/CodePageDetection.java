package dev.rowkeep.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Weighs the code pages that an input could be in. ICU's detector is right on long prose, but on a few names it is
 * confidently wrong, so each reading is also checked for what real words look like.
 */
public final class CodePageDetection {
    /** How much lower the penalty of the chosen code page must be than that of each which decodes differently. */
    private static final int MARGIN = 4;

    private static final int FEW_CHARACTERS = 8;
    private static final int MOST_LISTED = 4;

    /** ICU's confidence counts for more with each word, but never for much more than one misspelled word. */
    private static final int MAX_ICU_BONUS = 10;

    private final List<Decoding> ranked;

    /** A code page, with a word of the input as it reads it. */
    public record Candidate(Charset charset, String example) {}

    private CodePageDetection(List<Decoding> ranked) {
        this.ranked = ranked;
    }

    /** Examines an input that is not valid UTF-8. */
    public static CodePageDetection of(InputStream content) throws IOException {
        WordSample sample = WordSample.read(content);
        if (isDamagedUtf8(sample)) {
            return new CodePageDetection(List.of());
        }
        CharsetMatch[] matches = new CharsetDetector().setText(sample.bytes()).detectAll();
        List<Decoding> decodings = new ArrayList<>();
        for (CodePage page : CodePage.values()) {
            List<String> words = page.isAvailable() ? sample.decode(page.charset()) : List.of();
            if (words.size() == sample.size() && !words.isEmpty()) {
                decodings.add(Decoding.of(
                        page, words, confidence(page, matches) * Math.min(MAX_ICU_BONUS, words.size() / 2) / 100));
            }
        }
        decodings.sort(Comparator.comparingInt(Decoding::penalty));
        return new CodePageDetection(decodings);
    }

    /** The code page, if it is clear or if the likely ones read the input alike. */
    public Optional<Candidate> findClear() {
        if (ranked.isEmpty() || !ranked.get(0).isPlausible()) {
            return Optional.empty();
        }
        Decoding best = ranked.get(0);
        // A name may consist of rare characters, so on so little evidence their rarity rules nothing out.
        int enough =
                best.page().isEastAsian() || best.page() == CodePage.CYRILLIC ? FEW_CHARACTERS : 2 * FEW_CHARACTERS;
        boolean fewCharacters = best.page() != CodePage.WESTERN && best.distinctCharacters() < enough;
        boolean contested = ranked.stream()
                .filter(rival -> !rival.words().equals(best.words()))
                .anyMatch(rival ->
                        rival.penalty() < best.penalty() + MARGIN || (fewCharacters && rival.isBasicEastAsian()));
        return contested ? Optional.empty() : Optional.of(candidate(best, 0));
    }

    /** The likeliest readings, each with a word in which they differ. None if the input is in no code page. */
    public List<Candidate> likeliest() {
        Set<List<String>> seen = new HashSet<>();
        List<Decoding> distinct = ranked.stream()
                .filter(decoding -> seen.add(decoding.words()))
                .limit(MOST_LISTED)
                .toList();
        int word = 0;
        while (distinct.size() > 1
                && distinct.get(0)
                        .words()
                        .get(word)
                        .equals(distinct.get(1).words().get(word))) {
            word++;
        }
        int distinctive = word;
        return distinct.stream()
                .map(decoding -> candidate(decoding, distinctive))
                .toList();
    }

    private static Candidate candidate(Decoding decoding, int word) {
        return new Candidate(decoding.page().charset(), decoding.words().get(word));
    }

    /** Few words of a code page are valid UTF-8 by chance, and hardly any that has ASCII letters too. */
    private static boolean isDamagedUtf8(WordSample sample) {
        List<String> valid = sample.decode(UTF_8);
        long latin = valid.stream()
                .filter(word -> word.matches(".*([a-zA-Z][À-ž]|[À-ž][a-z]|[a-z]’).*"))
                .count();
        return valid.size() * 3 > sample.size() || latin * 50 > sample.size();
    }

    private static int confidence(CodePage page, CharsetMatch[] matches) {
        return Arrays.stream(matches)
                .filter(match -> page.isCalled(match.getName()))
                .mapToInt(CharsetMatch::getConfidence)
                .max()
                .orElse(0);
    }
}
