package dev.rowkeep.input.text;

import com.ibm.icu.text.UnicodeSet;
import com.ibm.icu.util.LocaleData;
import com.ibm.icu.util.ULocale;
import java.util.List;
import java.util.regex.MatchResult;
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

    /** The letters in everyday use in one language, from the exemplar sets of Unicode's locale data. */
    private static final class Alphabet {
        /** Korean's set has all 11,172 syllables, though few are common. These list a syllable's parts in Unicode's order, with - for a rare one. */
        private static final String HANGUL_INITIALS = "ㄱ-ㄴㄷ-ㄹㅁㅂ-ㅅ-ㅇㅈ-ㅊㅋㅌㅍㅎ";

        private static final String HANGUL_VOWELS = "ㅏㅐㅑ-ㅓㅔㅕㅖㅗㅘ-ㅚㅛㅜㅝ-ㅟㅠㅡㅢㅣ";
        private static final String HANGUL_FINALS = " ㄱ--ㄴ---ㄹ-------ㅁㅂ---ㅇ------";

        private final UnicodeSet letters;

        Alphabet(String language) {
            letters = new UnicodeSet(LocaleData.getExemplarSet(new ULocale(language), 0, LocaleData.ES_STANDARD));
            if (language.equals("ro")) {
                letters.addAll("şţ"); // The code pages have cedillas where Romanian wants commas.
            }
        }

        /** How many of the word's letters beyond ASCII are foreign to the language, or rare in it. */
        int foreignLetters(String word) {
            return (int) word.codePoints()
                    .filter(letter -> letter >= 0x80 && Spelling.isLetter(letter) && !has(letter))
                    .count();
        }

        private boolean has(int letter) {
            if (letter >= '가' && letter <= '힣') {
                return letters.contains(letter) && isCommonSyllable(letter - '가');
            }
            return letters.contains(letter) || letters.contains(Character.toLowerCase(letter));
        }

        private static boolean isCommonSyllable(int index) {
            int finals = HANGUL_FINALS.length();
            int vowels = HANGUL_VOWELS.length();
            return HANGUL_FINALS.charAt(index % finals) != '-'
                    && HANGUL_VOWELS.charAt(index / finals % vowels) != '-'
                    && HANGUL_INITIALS.charAt(index / finals / vowels) != '-';
        }
    }

    /** Rules of spelling that real words keep, and that text decoded with the wrong code page breaks. */
    private static final class Spelling {
        /** Java counts the ordinal signs and the micro sign as letters. */
        private static final String LETTER = "[\\p{L}\\p{M}&&[^ªºµ]]";

        private static final String ACCENTED = "[\\p{IsLatin}&&[^\\p{ASCII}ªº]]";
        private static final String PUNCTUATION = "«»‹›“”„‘’–—…•·\u00a0\u00ad´،؛؟";
        private static final String SIGNS = "€£¥¢§©®™°±µ²³¹¼½¾×÷¡¿ªº№‰₪฿";
        private static final String CYRILLIC_VOWELS = "аеёиоуыэюяієїъ";
        private static final String GREEK_ACCENTED = "άέήίόύώΆΈΉΊΌΎΏΐΰ";

        private static final Pattern WORD = Pattern.compile(LETTER + "+");

        private static final Pattern ALPHABETIC_MISSPELLING = anyOf(
                // Signs that text seldom has, or has in other places.
                "[^\\p{ASCII}\\p{L}\\p{M}" + PUNCTUATION + SIGNS + "]",
                "([" + SIGNS + "])(?!\\1)[" + SIGNS + "&&[^€]]",
                LETTER + "[«»‹›“”„•" + SIGNS + "&&[^×°®™µ²]]" + LETTER,
                "(?!£([kKmMs]|bn)(?!\\p{L}))[£¥¢®±³¹¼¾÷ªº]" + LETTER,
                LETTER + "[¥¢§±¹¼½¾÷¡¿„]|[" + LETTER + "&&[^a-z]]£",
                "[" + LETTER + "&&[^mtn]]³|" + LETTER + "{2}[ªº]",
                // Capitals in the middle of a word, and scripts mixed in one.
                "\\p{Ll}[\\p{Lu}&&\\P{ASCII}]|[\\p{Ll}&&[^\\p{ASCII}ßµ]]\\p{Lu}(?![a-z]{2})",
                "\\p{Lu}[\\p{Lu}&&\\P{ASCII}][\\p{Ll}&&[^ßµ]]|\\p{Lu}{2}[\\p{Ll}&&[^\\p{ASCII}ßµ]]",
                "[a-zA-Z][" + LETTER + "&&\\P{IsLatin}]|[" + LETTER + "&&\\P{IsLatin}][a-zA-Z]",
                // Accents are the exception in a Latin word.
                ACCENTED + "{5}|(?<![a-zA-Z])" + ACCENTED + "{2,}+(?![a-zA-Z])(?<!çà|Çà)",
                // Letters that their script keeps out of certain places.
                "(?<!\\p{L})[ьыЬЫ]|(?iu:[" + CYRILLIC_VOWELS + "]ь|[аеиоуыэюя][ыъ]|[\\p{IsCyrillic}&&[^"
                        + CYRILLIC_VOWELS + "ьр]]{5})",
                "ς\\p{L}|\\p{L}σ(?!\\p{L})|ΰ|[" + GREEK_ACCENTED + "]\\p{L}*[" + GREEK_ACCENTED + "]",
                "(?<!\\p{L})(?=\\p{L}[α-ω]{4})[\\p{IsGreek}&&[^" + GREEK_ACCENTED + "]]++(?!\\p{L})",
                "[ŕĺ](?![bcčdhkňnpstšzž])|ăo|ń[aeiouáéíóú]|’[α-ω]|^[´•][\\p{Ll}]|\\P{ASCII}¢|•[ª¢]",
                "[ךםןףץ]\\p{L}|\\p{L}[כמנ](?!\\p{L})|ة\\p{L}",
                "(?<!" + LETTER + ")[\\p{M}ะาำ]|[เ-ไ](?![ก-ฮ])|[ก-ฮ]{7}");

        private static final Pattern EAST_ASIAN_MISSPELLING = anyOf(
                "[\\p{C}\\uff61-\\uff9f\\u3130-\\u318f\\u3100-\\u312f\\u2500-\\u257f]",
                "[\\p{IsLatin}\\p{IsGreek}\\p{IsCyrillic}&&[^\\p{ASCII}Ａ-ｚⅠ-Ⅻ]]",
                // An accent and the letter after it, taken for one character.
                "[a-z]\\P{ASCII}(?!\\P{ASCII})|(?<!\\P{ASCII})\\P{ASCII}[a-z]|^[A-Z]\\P{ASCII}$");

        /** Letters that Western languages use seldom or elsewhere, and whose bytes are common letters further east. */
        private static final Pattern EASTERN_LOOK = Pattern.compile(
                "[ðþýšžÿ]|[aeoy][èæ]|[aoy]ø|[ir]ø$|iæ|è[aeiouyáíé]|æ[aeiouw]|è[jk]|ø[aiouáíéì]|ì\\p{L}|ù\\p{L}|õ(?!e[sm]?$)|œ(?![uidl])|ã(?![oesi])(?<!maçã|irmã|nhã|emã)|ñ(?![aeiouáéíóú])"
                        + "|^[èêìïîûâ]\\p{L}(?<!ê[t]|îl|â[gm])|[êûîâ]$|^[^aeoui]?ï|[ëû]s$|[aeiou]ê(?<!uê)|ê[aeiou]|ç(?![aouàõãóâô]|$)|â[ldjrs][aiu]|î[jbd]",
                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);

        /** Any but the accents that the Latin code pages have in the same places. */
        private static final Pattern DISTINCTIVE_LETTER = Pattern.compile("(?iu)[" + ACCENTED + "&&[^áéíóúäöüß]]");

        static boolean isLetter(int codePoint) {
            boolean mark = Character.getType(codePoint) == Character.NON_SPACING_MARK;
            return mark || (Character.isLetter(codePoint) && "ªºµ".indexOf(codePoint) < 0);
        }

        /** The runs of letters in a text. */
        static List<String> words(String text) {
            return WORD.matcher(text).results().map(MatchResult::group).toList();
        }

        static boolean isMisspelled(String text, CodePage page) {
            return (page.isEastAsian() ? EAST_ASIAN_MISSPELLING : ALPHABETIC_MISSPELLING)
                    .matcher(text)
                    .find();
        }

        /** Whether words that were read as windows-1252 look like Turkish, Czech or the like in disguise. */
        static boolean lookEastern(List<String> words) {
            List<String> distinctive =
                    words.stream().filter(DISTINCTIVE_LETTER.asPredicate()).toList();
            return distinctive.stream().filter(EASTERN_LOOK.asPredicate()).count() * 4 > distinctive.size();
        }

        private static Pattern anyOf(String... patterns) {
            return Pattern.compile(String.join("|", patterns));
        }
    }
}
