package dev.rowkeep.input.legacy;

import java.util.List;

/**
 * A sample as one code page reads it.
 *
 * @param faults the words that no language of the code page would write
 * @param strangers the letters in the other words that are foreign to the likeliest language, or rare in it
 * @param surprise how unlikely this reading is, all things considered
 */
record Decoding(CodePage page, List<String> words, int faults, int strangers, int surprise) {
    private static final int FAULT = 6;
    private static final int STRANGER = 2;
    private static final int DOUBT = 4;

    /** East Asian text has no spaces, so a faulty word that is longer than this counts for more. */
    private static final int BYTES_IN_A_WORD = 6;

    /** @param support what ICU's statistics take off the surprise */
    static Decoding of(CodePage page, List<String> words, int support) {
        List<Alphabet> alphabets = page.languages().stream().map(Alphabet::new).toList();
        List<String> sound =
                words.stream().filter(word -> isSound(word, page, alphabets)).toList();
        int faults = words.size() - sound.size();
        int faultyBytes = bytesBeyondAscii(words, page) - bytesBeyondAscii(sound, page);
        boolean doubted = page == CodePage.WESTERN && Spelling.lookEastern(words);
        // Western files often mix names from many countries, so they need not keep to one alphabet.
        int strangers = page == CodePage.WESTERN && !doubted ? 0 : strangers(sound, alphabets);
        int surprise = page.rarity()
                + faults * FAULT
                + Math.max(0, faultyBytes - faults * BYTES_IN_A_WORD)
                + strangers * STRANGER
                + (doubted ? DOUBT : 0)
                - support;
        return new Decoding(page, words, faults, strangers, surprise);
    }

    /** Whether it reads as text at all, whatever the other code pages make of it. */
    boolean isPlausible() {
        return faults * 3 <= words.size() && (page.isEastAsian() || strangers * 8 <= words.size());
    }

    /** Whether it is East Asian text that keeps to the characters of its country's basic standard. */
    boolean isBasicEastAsian() {
        return faults == 0 && words.stream().allMatch(page::isBasic);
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

    private static boolean isSound(String text, CodePage page, List<Alphabet> alphabets) {
        return !Spelling.isFaulty(text, page)
                && (page.isEastAsian()
                        || Spelling.words(text).stream().allMatch(word -> strangers(List.of(word), alphabets) == 0));
    }

    private static int strangers(List<String> words, List<Alphabet> alphabets) {
        return alphabets.stream()
                .mapToInt(
                        alphabet -> words.stream().mapToInt(alphabet::strangers).sum())
                .min()
                .orElseThrow();
    }
}
