package dev.rowkeep.output.change;

import dev.rowkeep.output.Display;
import java.util.Arrays;

/** Cuts long text so that the place where it departs from another stays in view. */
final class Closeup {
    private Closeup() {}

    /** The text, escaped and at most so wide. */
    static String of(String raw, String rawOther, int width) {
        String text = Display.escape(raw);
        String other = Display.escape(rawOther);
        int shared = Arrays.mismatch(text.toCharArray(), other.toCharArray());
        int overflow = Math.max(text.length(), other.length()) - width;
        int start = overflow <= 0 || shared < width * 2L / 3 ? 0 : Math.min(shared - width / 3, overflow + 1);
        if (start > 0 && Character.isLowSurrogate(text.charAt(start))) {
            start--;
        }
        String visible = text.substring(start, (int) Math.min(text.length(), start + width * 4L));
        return Display.clip((start > 0 ? "…" : "") + visible, width);
    }
}
