package dev.rowkeep.input;

/**
 * Where in an input something stands, for messages.
 *
 * @param line the physical line, or 0 in an input that has none
 */
public record Place(String input, long line) {
    private static final int LONGEST_EXCERPT = 40;

    /** The start of a text, in quotes. */
    public static String excerpt(String text) {
        boolean fits = text.codePointCount(0, text.length()) <= LONGEST_EXCERPT;
        return "\"" + (fits ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_EXCERPT)) + "…") + "\"";
    }

    @Override
    public String toString() {
        return line == 0 ? input : input + ", line " + line;
    }
}
