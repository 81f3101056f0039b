package dev.rowkeep.input.text;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A sample as one code page reads it.
 *
 * @param misspelled the words that no language of the code page would write
 * @param foreignLetters the letters in the other words that are foreign to the likeliest language, or rare in it
 * @param penalty how unlikely this reading is, all things considered
 */
record Decoding(CodePage page, List<String> words, int misspelled, int foreignLetters, int penalty) {
    private static final int MISSPELLING = 6;
    private static final int FOREIGN_LETTER = 2;
    private static final int LOOKS_EASTERN = 4;
    private static final Pattern POUNDS = Pattern.compile("£(\\d?|[kKmM]|bn)");

    /** East Asian text has no spaces, so a misspelled word that is longer than this counts for more. */
    private static final int BYTES_IN_A_WORD = 6;

    /** @param icuBonus what ICU's statistics take off the penalty */
    static Decoding of(CodePage page, List<String> words, int icuBonus) {
        List<Alphabet> alphabets = page.languages().stream().map(Alphabet::new).toList();
        List<String> wellSpelled = words.stream()
                .filter(word -> isWellSpelled(word, page, alphabets))
                .toList();
        int misspelled = words.size() - wellSpelled.size();
        int misspelledBytes = bytesBeyondAscii(words, page) - bytesBeyondAscii(wellSpelled, page);
        boolean looksEastern = page == CodePage.WESTERN && Spelling.lookEastern(words);
        // Western files often mix names from many countries, so they need not keep to one alphabet.
        int foreignLetters = page == CodePage.WESTERN && !looksEastern ? 0 : foreignLetters(wellSpelled, alphabets);
        // British accounts from DOS programs have no other byte beyond ASCII, and elsewhere it is a lone letter.
        boolean onlyPounds = page == CodePage.DOS_WESTERN && words.stream().allMatch(POUNDS.asMatchPredicate());
        int penalty = (onlyPounds ? 0 : page.rarity())
                + misspelled * MISSPELLING
                + Math.max(0, misspelledBytes - misspelled * BYTES_IN_A_WORD)
                + foreignLetters * FOREIGN_LETTER
                + (looksEastern ? LOOKS_EASTERN : 0)
                - icuBonus;
        return new Decoding(page, words, misspelled, foreignLetters, penalty);
    }

    /** Whether it reads as text at all, whatever the other code pages make of it. */
    boolean isPlausible() {
        return misspelled * 3 <= words.size() && (page.isEastAsian() || foreignLetters * 8 <= words.size());
    }

    /** Whether it is East Asian text that keeps to the characters of its country's basic standard. */
    boolean isBasicEastAsian() {
        return misspelled == 0 && words.stream().allMatch(page::isBasic);
    }

    long distinctCharacters() {
        return words.stream()
                .flatMapToInt(String::codePoints)
                .filter(letter -> letter >= 0x80)
                .distinct()
                .count();
    }

    private static int bytesBeyondAscii(List<String> words, CodePage page) {
        return (int) words.stream()
                        .flatMapToInt(String::codePoints)
                        .filter(letter -> letter >= 0x80)
                        .count()
                * (page.isEastAsian() ? 2 : 1);
    }

    private static boolean isWellSpelled(String text, CodePage page, List<Alphabet> alphabets) {
        return !Spelling.isMisspelled(text, page)
                && (page.isEastAsian()
                        || Spelling.words(text).stream()
                                .allMatch(word -> foreignLetters(List.of(word), alphabets) == 0));
    }

    private static int foreignLetters(List<String> words, List<Alphabet> alphabets) {
        return alphabets.stream()
                .mapToInt(alphabet ->
                        words.stream().mapToInt(alphabet::foreignLetters).sum())
                .min()
                .orElseThrow();
    }
}
