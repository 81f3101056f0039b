package dev.rowkeep.input.xlsx;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

    /** Quoted and escaped text, the characters after _ and *, and colours, conditions and locales in brackets. */
    private static final Pattern LITERALS =
            Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?!(h+|m+|s+)])[^]]*]|general|g/\\S*|standard");

    /** The style of each cell format, by the number with which cells refer to it. */
    static List<NumberStyle> readAll(XmlPart styles) {
        Map<String, NumberStyle> custom = new HashMap<>();
        List<String> formatIds = new ArrayList<>();
        while (styles.nextInside(0)) {
            // Conditional formats and named styles have elements of the same names.
            boolean codes = styles.is("numFmts");
            if (codes || styles.is("cellXfs")) {
                int depth = styles.depth();
                while (styles.nextInside(depth)) {
                    if (styles.is(codes ? "numFmt" : "xf")) {
                        String id = styles.attribute("numFmtId");
                        if (codes) {
                            custom.put(id, ofCode(styles.attribute("formatCode")));
                        } else {
                            formatIds.add(id);
                        }
                    }
                }
            }
        }
        return formatIds.stream()
                .map(id -> custom.getOrDefault(id, id.matches("\\d{1,3}") ? builtIn(Integer.parseInt(id)) : NUMBER))
                .toList();
    }

    /** The formats that need no code in the file. From 27 to 36 and from 50 on they are East Asian and Thai. */
    private static NumberStyle builtIn(int id) {
        return switch (id) {
            case 9, 10, 67, 68 -> PERCENT;
            case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 71, 72, 73, 74, 81 -> DATE;
            case 22, 77 -> DATE_TIME;
            case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80 -> TIME;
            case 46, 79 -> DURATION;
            default -> id >= 50 && id <= 58 ? DATE : NUMBER;
        };
    }

    private static NumberStyle ofCode(String code) {
        String marks =
                LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("").split(";", -1)[0];
        if (marks.contains("[")) {
            return DURATION;
        }
        // Some programs leave a unit unquoted, as in 0.00 USD. Only the seconds' fractions are digits in a time.
        if (marks.replaceAll("s[.,]0+", "s").matches(".*[0#?].*")) {
            return marks.contains("%") ? PERCENT : NUMBER;
        }
        boolean time = marks.contains("h") || marks.contains("s");
        boolean date = marks.contains("d") || marks.contains("y") || (marks.contains("m") && !time);
        return date ? (time ? DATE_TIME : DATE) : time ? TIME : NUMBER;
    }
}
