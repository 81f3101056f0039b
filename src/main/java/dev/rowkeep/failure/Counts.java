package dev.rowkeep.failure;

/** Numbers as messages and reports write them. */
public final class Counts {
    private Counts() {}

    /** "1,234" */
    public static String number(long value) {
        StringBuilder digits = new StringBuilder(Long.toString(value));
        for (int i = digits.length() - 3; i > (value < 0 ? 1 : 0); i -= 3) {
            digits.insert(i, ',');
        }
        return digits.toString();
    }

    /** "1 row", "1,234 rows" */
    public static String plural(long value, String noun) {
        return number(value) + " " + noun + (value == 1 ? "" : "s");
    }
}
