package dev.rowkeep.input.xlsx;

import java.util.HexFormat;

/** The names that the sheet of a table may have. A sheet's name has at most 31 characters, and not every one is allowed. */
public final class SheetNames {
    private static final int LONGEST = 31;

    private SheetNames() {}

    /** The nearest name that a spreadsheet accepts. Excel keeps History for itself. */
    public static String adapted(String table) {
        String name = cut(table, LONGEST).replaceAll("[/\\\\?*\\[\\]:\\p{Cntrl}\\uFFFE\\uFFFF]|^'|'$", "_");
        return name.isBlank() || name.equalsIgnoreCase("history") ? cut(name, LONGEST - 1) + "_" : name;
    }

    /** For tables whose adapted names are alike. It depends on no other table, so that an import can derive it too. */
    public static String distinct(String table) {
        String suffix = "~" + HexFormat.of().toHexDigits(table.hashCode());
        return cut(adapted(table), LONGEST - suffix.length()) + suffix;
    }

    private static String cut(String name, int length) {
        return name.length() <= length
                ? name
                : name.substring(0, Character.isHighSurrogate(name.charAt(length - 1)) ? length - 1 : length);
    }
}
