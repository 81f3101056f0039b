package dev.rowkeep.input.xlsx;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a cell's display format says that its number means. A workbook has no other mark for dates and times. */
enum NumberStyle {
    NUMBER,
    PERCENT,
    DATE,
    DATE_TIME,
    TIME,
    /** Hours that go on past 24, as in [h]:mm. */
    DURATION;

    /** Quoted and escaped text, the characters after _ and *, what stands in brackets, and the words for General. */
    private static final Pattern LITERALS =
            Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?!(h+|m+|s+)])[^]]*]|(g/)?(general|standard)|g/\\P{ASCII}+");

    /** Japanese formats show an era as g, its year as e or r, and a day of the week as aaa. */
    private static final Pattern JAPANESE_DATE = Pattern.compile("(?<![a-z])(g*e+|g+|r+|a{3,4})(?![a-z])");

    /** The formats that need no code in the file. From 27 to 36 and from 50 on they are East Asian and Thai. */
    static NumberStyle builtIn(int id) {
        return switch (id) {
            case 9, 10, 67, 68 -> PERCENT;
            case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 71, 72, 73, 74, 81 -> DATE;
            case 22, 77 -> DATE_TIME;
            case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80 -> TIME;
            case 46, 79 -> DURATION;
            default -> id >= 50 && id <= 58 ? DATE : NUMBER;
        };
    }

    /** The first section of a format decides, unless it is for special cases only, as in {@code [=0]"";hh:mm}. */
    static NumberStyle ofCode(String code) {
        for (String marks :
                LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("").split(";", -1)) {
            NumberStyle style = ofSection(marks);
            if (style != NUMBER || !hasCondition(code)) {
                return style;
            }
        }
        return NUMBER;
    }

    static boolean hasCondition(String code) {
        return code.contains("[=") || code.contains("[<") || code.contains("[>");
    }

    boolean isDateOrTime() {
        return this != NUMBER && this != PERCENT;
    }

    private static NumberStyle ofSection(String marks) {
        if (marks.contains("[")) {
            return DURATION;
        }
        // Some programs leave a unit unquoted, as in 0.00 USD. Only the seconds' fractions are digits in a time.
        if (!marks.contains("yy") && marks.replaceAll("s[.,]?0+", "s").matches(".*[0#?].*")) {
            return marks.contains("%") ? PERCENT : NUMBER;
        }
        boolean time = marks.contains("h") || marks.contains("s");
        boolean date = marks.contains("d")
                || marks.contains("y")
                || (marks.contains("m") && !time)
                || JAPANESE_DATE.matcher(marks).find();
        return date ? (time ? DATE_TIME : DATE) : time ? TIME : NUMBER;
    }
}
