package dev.rowkeep.output.change;

import dev.rowkeep.output.Display;
import java.util.Arrays;

/** Cuts long text so that the place where it departs from another stays in view. */
final class Excerpt {
    private Excerpt() {}

    /** The text, escaped and at most so wide. */
    static String of(String text, String other, int width) {
        int shared = Arrays.mismatch(text.toCharArray(), other.toCharArray());
        boolean fits = Math.max(text.length(), other.length()) <= width;
        int start = fits || shared < width * 2L / 3 ? 0 : shared - width / 3;
        if (start > 0 && Character.isLowSurrogate(text.charAt(start))) {
            start--;
        }
        String visible = text.substring(start, (int) Math.min(text.length(), start + width * 4L));
        return Display.clip((start > 0 ? "…" : "") + Display.escape(visible), width);
    }
}
