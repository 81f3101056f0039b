package dev.rowkeep.input.text;

import com.ibm.icu.text.UnicodeSet;
import com.ibm.icu.util.LocaleData;
import com.ibm.icu.util.ULocale;

/** The letters in everyday use in one language, from the exemplar sets of Unicode's locale data. */
final class Alphabet {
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
