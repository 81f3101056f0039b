package dev.rowkeep.sqlite;

import java.text.Normalizer;
import java.util.List;

/**
 * The form of a key in which texts that look the same are the same.
 *
 * <p>Accents are composed (NFC). A no-break or typographic space becomes a plain space, and is dropped at either end.
 * Invisible characters are dropped, except the joiners that are part of a word's spelling or of an emoji. Letter case
 * and ASCII are never changed.
 */
public final class NormalizedKey {
    /** The name of the SQL function that normalizes a key: see {@link TextFunctions}. */
    public static final String FUNCTION = "normalize_key";

    private static final int NON_JOINER = 0x200c;
    private static final int JOINER = 0x200d;
    private static final int MONGOLIAN_VOWEL_SEPARATOR = 0x180e;
    private static final int NARROW_NO_BREAK_SPACE = 0x202f;
    private static final int EMOJI_PRESENTATION = 0xfe0f;
    private static final int NONE = 0;

    /** The limit of Unicode's stream-safe format. Java takes quadratic time to compose a longer run of accents. */
    private static final int MOST_MARKS = 30;

    private NormalizedKey() {}

    /** Returns the same object if there is nothing to change, or if the value is not valid text. */
    public static Value of(Value value) {
        if (value instanceof Value.Text text && text.isValid()) {
            String normalized = of(text.value());
            return normalized.equals(text.value()) ? value : Value.of(normalized);
        }
        return value;
    }

    /** Whether no text among the values has a character outside ASCII. Such values are their own normal form. */
    public static boolean isAscii(List<Value> values) {
        for (Value value : values) {
            if (value instanceof Value.Text text && !isAscii(text.value())) {
                return false;
            }
        }
        return true;
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > Byte.MAX_VALUE) {
                return false;
            }
        }
        return true;
    }

    /** Text with nothing visible in it is left as it is, so that no key becomes empty. */
    public static String of(String text) {
        if (isAscii(text)) {
            return text;
        }
        String visible = withoutInvisibles(text.codePoints().toArray());
        String composed = compose(visible);
        // Composing reorders accents, which can give a joiner other neighbours, so repeat until it is stable.
        return composed.isEmpty() || composed.equals(text) ? text : of(composed);
    }

    /** The text in NFC, or as it is if one letter has more accents than any language gives it. */
    public static String compose(String text) {
        int marks = 0;
        for (int i = 0; i < text.length() && marks <= MOST_MARKS; i = text.offsetByCodePoints(i, 1)) {
            int type = Character.getType(text.codePointAt(i));
            marks = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK ? marks + 1 : 0;
        }
        return marks > MOST_MARKS ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    private static String withoutInvisibles(int[] text) {
        int start = 0;
        int end = text.length;
        while (start < end && isBlankAtEnd(text[start])) {
            start++;
        }
        while (start < end && isBlankAtEnd(text[end - 1])) {
            end--;
        }
        StringBuilder kept = new StringBuilder(text.length);
        int before = NONE;
        int next = 0;
        for (int i = 0; i < text.length; i++) {
            int current = text[i];
            while (next < text.length && (next <= i || isInvisible(text[next]))) {
                next++;
            }
            int after = next < end ? text[next] : NONE;
            if (isPartOfSpelling(before, current, after)) {
                kept.appendCodePoint(current);
            } else if (i >= start && i < end && !isInvisible(current)) {
                before = isOtherSpace(current) ? ' ' : current;
                kept.appendCodePoint(before);
            }
        }
        return kept.toString();
    }

    /** The neighbours are the nearest visible characters. */
    private static boolean isPartOfSpelling(int before, int current, int after) {
        return switch (current) {
            case JOINER -> usesJoiners(before) || usesJoiners(after) || (isEmoji(before) && isEmoji(after));
            // Persian needs it only between two letters, while an Indic word may end in one.
            case NON_JOINER -> usesJoiners(before) && (usesJoiners(after) || isIndic(before));
            case MONGOLIAN_VOWEL_SEPARATOR, NARROW_NO_BREAK_SPACE -> isMongolian(before) && isMongolian(after);
            default -> false;
        };
    }

    private static boolean isBlankAtEnd(int letter) {
        return isInvisible(letter) || isOtherSpace(letter);
    }

    /** The soft hyphen, zero-width spaces and joiners, marks of direction, and the byte order mark. */
    private static boolean isInvisible(int letter) {
        return letter == 0xad
                || letter == 0x61c
                || letter == MONGOLIAN_VOWEL_SEPARATOR
                || isIn(letter, 0x200b, 0x200f)
                || isIn(letter, 0x202a, 0x202e)
                || isIn(letter, 0x2060, 0x206f)
                || letter == 0xfeff;
    }

    /** The ideographic space is left out, because it is visibly wider. */
    private static boolean isOtherSpace(int letter) {
        return letter == 0xa0 || isIn(letter, 0x2000, 0x200a) || letter == NARROW_NO_BREAK_SPACE || letter == 0x205f;
    }

    /** Arabic, Syriac, N'Ko, the Indic scripts, Myanmar, Khmer and Mongolian. */
    private static boolean usesJoiners(int letter) {
        boolean script = isIn(letter, 0x620, 0x8ff)
                || isIndic(letter)
                || isIn(letter, 0x1000, 0x109f)
                || isIn(letter, 0x1780, 0x17ff)
                || isMongolian(letter);
        return script && !Character.isDigit(letter);
    }

    private static boolean isIndic(int letter) {
        return isIn(letter, 0x900, 0xdff);
    }

    private static boolean isMongolian(int letter) {
        return isIn(letter, 0x1800, 0x18af);
    }

    /** By block, because Java 17 knows neither the Emoji property nor the newest emoji. */
    private static boolean isEmoji(int letter) {
        return isIn(letter, 0x1f000, 0x1faff) || isIn(letter, 0x2190, 0x2bff) || letter == EMOJI_PRESENTATION;
    }

    private static boolean isIn(int letter, int first, int last) {
        return letter >= first && letter <= last;
    }
}
