package dev.rowkeep.input.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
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

    /** The distinct words of an input that hold a byte beyond ASCII. Nothing else tells one code page from another. */
    private static final class WordSample {
        private static final int MOST_WORDS = 1000;
        private static final int LONGEST_WORD = 200;
        private static final int CHUNK = 1 << 16;

        /** Bytes from here up can be the second half of a character, so they never end a word. */
        private static final int FIRST_TRAIL_BYTE = 0x40;

        /** One character a byte. */
        private final Set<String> words = new LinkedHashSet<>();

        private final byte[] word = new byte[LONGEST_WORD];
        private int length;
        private boolean beyondAscii;

        private WordSample() {}

        /** Reads to the end of the input, unless it has seen enough before. */
        static WordSample read(InputStream content) throws IOException {
            WordSample sample = new WordSample();
            byte[] chunk = new byte[CHUNK];
            int count = 0;
            while (count >= 0 && sample.words.size() < MOST_WORDS) {
                count = content.read(chunk);
                for (int i = 0; i < count && sample.words.size() < MOST_WORDS; i++) {
                    sample.add(chunk[i]);
                }
            }
            sample.endWord();
            return sample;
        }

        int size() {
            return words.size();
        }

        /** The words that are valid in the encoding, decoded. */
        List<String> decode(Charset charset) {
            CharsetDecoder decoder = charset.newDecoder();
            List<String> decoded = new ArrayList<>();
            for (String bytes : words) {
                CharBuffer text = CharBuffer.allocate(bytes.length());
                boolean whole = bytes.length() < LONGEST_WORD;
                if (!decoder.reset()
                        .decode(ISO_8859_1.encode(bytes), text, whole)
                        .isError()) {
                    decoded.add(text.flip().toString());
                }
            }
            return decoded;
        }

        /** The words with spaces between them. */
        byte[] bytes() {
            return String.join(" ", words).getBytes(ISO_8859_1);
        }

        private void add(byte value) {
            // GB18030 has digits inside its four-byte characters.
            boolean innerDigit = value >= '0' && value <= '9' && length > 0 && word[length - 1] < 0;
            if (value >= 0 && value < FIRST_TRAIL_BYTE && !innerDigit) {
                endWord();
            } else if (length < LONGEST_WORD) {
                word[length++] = value;
                beyondAscii |= value < 0;
            } else if (!beyondAscii) {
                length = 0;
                add(value);
            }
        }

        private void endWord() {
            if (beyondAscii) {
                words.add(new String(word, 0, length, ISO_8859_1));
            }
            length = 0;
            beyondAscii = false;
        }
    }
}
