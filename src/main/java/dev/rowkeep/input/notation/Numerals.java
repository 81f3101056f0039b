package dev.rowkeep.input.notation;

import dev.rowkeep.sqlite.Value;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Numbers in text. A plain one is spelled as in SQL: ASCII digits, perhaps a sign, a point and an exponent. */
public final class Numerals {
    /** A double holds every whole number of this many digits, and every power of ten up to it, exactly. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private Numerals() {}

    /** The exact value of a plain number; empty if SQLite has none for it, not even a rounded one. */
    public static Optional<Value> findValue(String plain) {
        Value simple = simpleValue(plain);
        if (simple != null) {
            return Optional.of(simple);
        }
        if (isWhole(plain)) {
            return findInteger(plain);
        }
        double value = Double.parseDouble(plain);
        boolean overflows = Double.isInfinite(value) && !plain.endsWith("999"); // SQLite writes infinity as 9e999.
        boolean underflows = value == 0 && hasNonZeroMantissa(plain);
        return overflows || underflows ? Optional.empty() : Optional.of(Value.of(value));
    }

    /** The value of the usual cell: a few digits, perhaps with a minus and a point, and no leading zero. Else null. */
    public static @Nullable Value simpleValue(String text) {
        int length = text.length();
        int first = length > 0 && text.charAt(0) == '-' ? 1 : 0;
        if (length == first || length - first > EXACT_DIGITS || hasLeadingZero(text)) {
            return null;
        }
        long digits = 0;
        int point = -1;
        for (int i = first; i < length; i++) {
            char letter = text.charAt(i);
            if (isDigit(letter)) {
                digits = digits * 10 + (letter - '0');
            } else if (letter == '.' && point < 0 && i > first) {
                point = i;
            } else {
                return null;
            }
        }
        if (point < 0) {
            return Value.of(first == 0 ? digits : -digits);
        }
        double value = digits / POWERS_OF_TEN[length - 1 - point];
        return Value.of(first == 0 ? value : -value);
    }

    /** Whether the text is only digits, perhaps with a minus and a point among them. */
    public static boolean isDecimal(String text) {
        int first = text.startsWith("-") ? 1 : 0;
        int point = text.indexOf('.');
        for (int i = first; i < text.length(); i++) {
            if (!isDigit(text.charAt(i)) && (i != point || i == first)) {
                return false;
            }
        }
        return text.length() > first;
    }

    /** The number under each decimal mark. Full-width digits and the typographic minus count as their ASCII twins. */
    public static Interpretations<DecimalMark> interpret(String text) {
        char[] letters = Spaces.strip(text).toCharArray();
        for (int i = 0; i < letters.length; i++) {
            letters[i] = toAscii(letters[i]);
        }
        String ascii = new String(letters);
        return new Interpretations<>(
                DecimalMark.POINT,
                DecimalMark.POINT.findPlain(ascii).orElse(null),
                DecimalMark.COMMA,
                DecimalMark.COMMA.findPlain(ascii).orElse(null));
    }

    /** Whether the text is a number under either decimal mark. */
    public static boolean isNumber(String text) {
        return interpret(text).any() != null;
    }

    /** Whether the text is ASCII digits and nothing else. */
    public static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isDigit(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** What a spreadsheet makes of a code such as 00420. Any text that is not all digits stays as it is. */
    public static String withoutLeadingZeros(String text) {
        int start = 0;
        while (start < text.length() - 1 && text.charAt(start) == '0') {
            start++;
        }
        return start > 0 && isDigits(text) ? text.substring(start) : text;
    }

    public static boolean isWhole(String plain) {
        return plain.indexOf('.') < 0 && !hasExponent(plain);
    }

    public static boolean hasExponent(String plain) {
        return plain.indexOf('e') >= 0 || plain.indexOf('E') >= 0;
    }

    public static boolean hasLeadingZero(String plain) {
        int first = !plain.isEmpty() && (plain.charAt(0) == '-' || plain.charAt(0) == '+') ? 1 : 0;
        return plain.length() > first + 1 && plain.charAt(first) == '0' && isDigit(plain.charAt(first + 1));
    }

    /** Whether a REAL gives back every digit of the number. */
    public static boolean fitsReal(String plain) {
        if (plain.length() <= EXACT_DIGITS && !hasExponent(plain)) {
            return true;
        }
        double value = Double.parseDouble(plain);
        if (value == 0 || Double.isInfinite(value)) {
            return findValue(plain).isPresent();
        }
        if (plain.length() > 100) {
            return false;
        }
        BigDecimal typed = new BigDecimal(plain);
        int digits = isWhole(plain) ? 0 : typed.stripTrailingZeros().precision();
        return digits <= 17
                && new BigDecimal(value).round(new MathContext(digits)).compareTo(typed) == 0;
    }

    static boolean isDigit(char letter) {
        return letter >= '0' && letter <= '9';
    }

    public static Optional<Value> findInteger(String whole) {
        try {
            return Optional.of(Value.of(Long.parseLong(whole)));
        } catch (NumberFormatException past64Bits) {
            return Optional.empty();
        }
    }

    private static boolean hasNonZeroMantissa(String plain) {
        return plain.chars().takeWhile(letter -> letter != 'e' && letter != 'E').anyMatch(letter -> letter > '0');
    }

    private static char toAscii(char letter) {
        if (letter >= '＋' && letter <= '９') {
            return (char) (letter - '０' + '0');
        }
        if (letter == '−') {
            return '-';
        }
        return Character.isSpaceChar(letter) ? ' ' : letter;
    }

    public static boolean isAmount(String text) {
        return findAmounts(text).any() != null;
    }

    /** Like {@link #interpret}, but also for an amount with a currency, in brackets or with a trailing minus. */
    public static Interpretations<DecimalMark> findAmounts(String text) {
        return interpret(Amount.of(text).number());
    }
}
