package dev.rowkeep.input.notation;

/** Spaces in the wide sense: {@link String#strip} passes over the no-break ones, which web pages leave in data. */
public final class Spaces {
    private Spaces() {}

    public static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char letter) {
        return (letter <= ' ' || letter >= 0xa0) && (Character.isWhitespace(letter) || Character.isSpaceChar(letter));
    }
}
