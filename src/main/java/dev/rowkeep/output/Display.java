package dev.rowkeep.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import dev.rowkeep.sqlite.Value;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Text and numbers as they should look on a terminal. */
public final class Display {
    /** Below this, no character is wide, so most text is measured without loading ICU. */
    private static final int FIRST_WIDE = 0x1100;

    private Display() {}

    /** Shows as escapes the characters that would move the cursor, colour the screen or reorder the line. */
    public static String escape(String text) {
        StringBuilder shown = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            switch (letter) {
                case '\n' -> shown.append("\\n");
                case '\r' -> shown.append("\\r");
                case '\t' -> shown.append("\\t");
                default -> {
                    if (isControl(letter)) {
                        shown.append("\\u").append(HexFormat.of().toHexDigits(letter));
                    } else {
                        shown.append(letter);
                    }
                }
            }
        }
        return shown.toString();
    }

    /** Text with each byte that is not valid UTF-8 spelled out, as in {@code caf\xE9}. It still needs {@link #escape}. */
    public static String text(Value.Text text) {
        if (text.isValid()) {
            return text.value();
        }
        ByteBuffer in = ByteBuffer.wrap(text.utf8());
        CharBuffer out = CharBuffer.allocate(in.remaining() * "\\xFF".length());
        while (UTF_8.newDecoder().decode(in, out, true).isError()) {
            out.put("\\x").put(HexFormat.of().withUpperCase().toHexDigits(in.get()));
        }
        return out.flip().toString();
    }

    /** A value as an SQL literal, so that text, numbers and NULL differ; escaped, and cut to the width. */
    public static String value(Value value, int width) {
        if (value instanceof Value.Blob blob && blob.value().length * 2L + 3 > width) {
            return "blob of " + bytes(blob.value().length);
        }
        String literal = (value instanceof Value.Text text ? Value.of(text(text)) : value).literal();
        return clip(escape(literal.length() > width * 4L ? literal.substring(0, width * 4) : literal), width);
    }

    /** An old value and a new one, with an arrow between them. */
    public static String change(Value from, Value to, int width, Style style) {
        return style.dim(valueBeside(from, to, width)) + " → " + valueBeside(to, from, width);
    }

    /** Like {@link #value}, but text is cut so that the place where it departs from the other value stays in view. */
    public static String valueBeside(Value value, Value other, int width) {
        return value instanceof Value.Text own && other instanceof Value.Text partner
                ? beside(Value.of(text(own)).literal(), Value.of(text(partner)).literal(), width)
                : value(value, width);
    }

    /** Escapes text and cuts it to the width, around the place where it departs from the other. */
    public static String beside(String raw, String rawOther, int width) {
        String text = escape(raw);
        String otherText = escape(rawOther);
        int shared = Arrays.mismatch(text.toCharArray(), otherText.toCharArray());
        if (shared < 0
                || Math.max(width(text), width(otherText)) <= width
                || width(text.substring(0, shared)) < width * 2L / 3) {
            return clip(text, width);
        }
        int start = shared - (Character.isHighSurrogate(text.charAt(shared - 1)) ? 1 : 0);
        // A difference near the end leaves more room for what precedes it.
        int after = Math.max(width(text.substring(start)), width(otherText.substring(start)));
        for (int room = Math.max(width / 3, width - 1 - after);
                start > 0 && room >= width(text.codePointBefore(start)); ) {
            room -= width(text.codePointBefore(start));
            start = text.offsetByCodePoints(start, -1);
        }
        return clip("…" + text.substring(start), width);
    }

    /** The columns that escaped text takes on a terminal. Colour codes take none. */
    public static int width(String text) {
        String bare = Style.plain(text);
        int width = 0;
        for (int i = 0; i < bare.length(); i += Character.charCount(bare.codePointAt(i))) {
            width += width(bare.codePointAt(i));
        }
        return width;
    }

    /** Cuts escaped, uncoloured text to the width, and marks the cut. */
    public static String clip(String text, int width) {
        if (width(text) <= width) {
            return text;
        }
        int end = 0;
        for (int used = 1; used + width(text.codePointAt(end)) <= width; end = text.offsetByCodePoints(end, 1)) {
            used += width(text.codePointAt(end));
        }
        return text.substring(0, end) + "…";
    }

    public static String padRight(String text, int width) {
        return text + " ".repeat(Math.max(0, width - width(text)));
    }

    public static String padLeft(String text, int width) {
        return " ".repeat(Math.max(0, width - width(text))) + text;
    }

    /** Breaks escaped text between words. A word longer than the width keeps its own line. */
    public static List<String> wrap(String text, int width) {
        List<String> lines = new ArrayList<>();
        String line = "";
        for (String word : text.split(" ", -1)) {
            if (!line.isEmpty() && width(line) + 1 + width(word) > width) {
                lines.add(line);
                line = word;
            } else {
                line = line.isEmpty() ? word : line + " " + word;
            }
        }
        lines.add(line);
        return lines;
    }

    /** "512 B", "1.5 MB" */
    public static String bytes(long count) {
        if (count < 1000) {
            return count + " B";
        }
        int unit = (int) (Math.log10(count / 0.99995) / 3); // What would round to 1000.0 kB is 1.0 MB.
        long tenths = Math.round(count * 10.0 / Math.pow(1000, unit));
        return tenths / 10 + "." + tenths % 10 + " " + "kMGTPE".charAt(unit - 1) + "B";
    }

    private static boolean isControl(char letter) {
        boolean reorders = (letter >= 0x2028 && letter <= 0x202e) || (letter >= 0x2066 && letter <= 0x2069);
        return reorders || Character.isISOControl(letter);
    }

    private static int width(int codePoint) {
        if (codePoint < 0x80) {
            return 1;
        }
        int type = Character.getType(codePoint);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT) {
            return 0;
        }
        if (codePoint < FIRST_WIDE
                || (codePoint >= 0x2010 && codePoint < 0x2300)
                || (codePoint >= 0x2500 && codePoint < 0x25a0)) {
            return 1; // Also the punctuation, arrows and blocks that rowkeep draws with.
        }
        int kind = UCharacter.getIntPropertyValue(codePoint, UProperty.EAST_ASIAN_WIDTH);
        return kind == UCharacter.EastAsianWidth.WIDE || kind == UCharacter.EastAsianWidth.FULLWIDTH ? 2 : 1;
    }
}
