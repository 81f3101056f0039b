package dev.rowkeep.input.text;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Rules of spelling that real words keep, and that text decoded with the wrong code page breaks. */
final class Spelling {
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
            "(?<!\\p{L})[ьыЬЫ]|(?iu:[" + CYRILLIC_VOWELS + "]ь|[аеиоуыэюя][ыъ]|[\\p{IsCyrillic}&&[^" + CYRILLIC_VOWELS
                    + "ьр]]{5})",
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

    private Spelling() {}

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
