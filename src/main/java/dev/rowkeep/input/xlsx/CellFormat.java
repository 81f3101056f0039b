package dev.rowkeep.input.xlsx;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a cell's display format adds to its number.
 *
 * @param zeros the format's sections if they are zeros and hyphens, as for postcodes: 00000, or 00000-0000
 */
record CellFormat(NumberStyle style, List<String> zeros) {
    static final CellFormat GENERAL = new CellFormat(NumberStyle.NUMBER, List.of());

    /** Each format of the styles, by the number with which cells refer to it. */
    static List<CellFormat> readAll(XmlPart styles) {
        Map<String, CellFormat> custom = new HashMap<>();
        List<String> formatIds = new ArrayList<>();
        while (styles.nextStandard(0)) {
            // Conditional formats and named styles have elements of the same names.
            boolean codes = styles.is("numFmts");
            if (codes || styles.is("cellXfs")) {
                int depth = styles.depth();
                while (styles.nextStandard(depth)) {
                    if (codes && styles.is("numFmt")) {
                        custom.put(styles.attribute("numFmtId"), ofCode(styles.attribute("formatCode")));
                    } else if (!codes && styles.is("xf")) {
                        formatIds.add(styles.attribute("numFmtId"));
                    }
                }
            }
        }
        return formatIds.stream()
                .map(id -> custom.getOrDefault(id, builtIn(id)))
                .toList();
    }

    /** The number as the first section that holds all its digits displays it. Any other number stays as it is. */
    String padded(String number) {
        if (zeros.isEmpty() || !number.chars().allMatch(Character::isDigit)) {
            return number;
        }
        for (String section : zeros) {
            char[] shown = section.toCharArray();
            int left = number.length();
            for (int i = shown.length - 1; i >= 0 && left > 0; i--) {
                shown[i] = shown[i] == '0' ? number.charAt(--left) : shown[i];
            }
            if (left == 0) {
                return new String(shown);
            }
        }
        return number;
    }

    private static CellFormat builtIn(String id) {
        return id.matches("\\d{1,3}") ? new CellFormat(NumberStyle.builtIn(Integer.parseInt(id)), List.of()) : GENERAL;
    }

    private static CellFormat ofCode(String code) {
        String bare = code.replaceAll("\\[[^]]*]|_.", "").replaceAll("\\\\-|\"-\"", "-");
        List<String> zeros = Stream.of(bare.split(";", -1))
                .limit(NumberStyle.hasCondition(code) ? 3 : 1)
                .filter(section -> section.matches("0[0-]*0"))
                .toList();
        return new CellFormat(NumberStyle.ofCode(code), zeros);
    }
}
