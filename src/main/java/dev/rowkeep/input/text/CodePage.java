package dev.rowkeep.input.text;

import java.nio.charset.Charset;
import java.util.List;

/** The legacy encodings that are detected, or at least told apart from those that are. */
enum CodePage {
    WESTERN("windows-1252", 0, "ISO-8859-1", "fr de es pt it nl da sv fi is ca et"),
    CYRILLIC("windows-1251", 4, "windows-1251", "ru uk be bg sr mk"),
    CHINESE("GB18030", 4, "GB18030", "zh"),
    JAPANESE("windows-31j", 4, "Shift_JIS", "ja"),
    KOREAN("x-windows-949", 4, "EUC-KR", "ko"),
    CENTRAL_EUROPEAN("windows-1250", 5, "ISO-8859-2", "pl cs sk hu hr ro de"),
    TURKISH("windows-1254", 5, "ISO-8859-9", "tr"),
    GREEK("windows-1253", 6, "ISO-8859-7", "el"),
    HEBREW("windows-1255", 6, "ISO-8859-8", "he"),
    ARABIC("windows-1256", 6, "windows-1256", "ar fa"),
    BALTIC("windows-1257", 6, "", "lt lv et"),
    THAI("x-windows-874", 6, "", "th"),
    BIG5("x-windows-950", 6, "Big5", "zh_Hant"),
    EUC_JP("EUC-JP", 6, "EUC-JP", "ja"),
    KOI8("KOI8-U", 6, "KOI8-R", "ru uk"),
    LATIN_2("ISO-8859-2", 6, "ISO-8859-2", "pl cs sk hu hr ro de"),
    ISO_GREEK("ISO-8859-7", 7, "ISO-8859-7", "el"),
    ISO_CYRILLIC("ISO-8859-5", 8, "ISO-8859-5", "ru bg"),
    DOS_CYRILLIC("IBM866", 8, "", "ru"),
    DOS_WESTERN("IBM850", 8, "", "fr de es pt it da sv"),
    MAC_WESTERN("x-MacRoman", 8, "", "fr de es pt it da sv");

    private final String javaName;
    private final int rarity;
    private final String icuName;
    private final String languages;

    CodePage(String javaName, int rarity, String icuName, String languages) {
        this.javaName = javaName;
        this.rarity = rarity;
        this.icuName = icuName;
        this.languages = languages;
    }

    /** A trimmed Java runtime may lack the charset. */
    boolean isAvailable() {
        return Charset.isSupported(javaName);
    }

    Charset charset() {
        return Charset.forName(javaName);
    }

    /** The share of {@link Decoding#penalty} that the code page gets for being uncommon. */
    int rarity() {
        return rarity;
    }

    /** ICU's detector reports a Latin code page by its ISO or its Windows name, depending on the bytes it saw. */
    boolean isCalled(String detected) {
        return detected.equals(icuName) || detected.equals(javaName);
    }

    List<String> languages() {
        return List.of(languages.split(" "));
    }

    /** Whether one of the three common East Asian code pages had the word before its rare characters were added. */
    boolean isBasic(String word) {
        return switch (this) {
            case CHINESE -> Charset.forName("GB2312").newEncoder().canEncode(word);
            case JAPANESE -> Charset.forName("Shift_JIS").newEncoder().canEncode(word);
            case KOREAN ->
                Charset.forName("EUC-KR").newEncoder().canEncode(word)
                        && word.codePoints().noneMatch(Character::isIdeographic);
            default -> false;
        };
    }

    boolean isEastAsian() {
        return this == CHINESE || this == JAPANESE || this == KOREAN || this == BIG5 || this == EUC_JP;
    }
}
