package dev.rowkeep.input.xlsx;

import dev.rowkeep.input.notation.Numerals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Spells the numbers that a sheet stores as SQL does. */
final class SheetNumbers {
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,3})?");

    /** The digits that a spreadsheet shows. */
    private static final MathContext SHOWN = new MathContext(15);

    /** If the digits shown end in three zeros or more, those after them are the noise of binary arithmetic. */
    private static final int MOST_MEANT_DIGITS = 12;

    private static final int LONG_DIGITS = 18;

    private SheetNumbers() {}

    /** The number without binary noise, and without an exponent if it is a whole one of 64 bits. Null if it is none. */
    static @Nullable String plain(String stored) {
        boolean fraction = stored.indexOf('.') >= 0;
        if (stored.length() <= SHOWN.getPrecision()
                && Numerals.simpleValue(stored) != null
                && !(fraction && stored.endsWith("0"))) {
            return stored.equals("-0") ? "0" : stored;
        }
        double value =
                stored.length() < 400 && DECIMAL.matcher(stored).matches() ? Double.parseDouble(stored) : Double.NaN;
        if (!Double.isFinite(value)) {
            return null;
        }
        if (Numerals.isWhole(stored)) {
            return new BigDecimal(stored).toPlainString();
        }
        BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
        BigDecimal shown = exact.round(SHOWN).stripTrailingZeros();
        boolean noise = shown.precision() <= MOST_MEANT_DIGITS && exact.scale() > 0;
        BigDecimal number = noise || (exact.scale() > 0 && shown.doubleValue() == value) ? shown : exact;
        int wholeDigits = number.precision() - number.scale();
        return Math.abs(wholeDigits) <= LONG_DIGITS ? number.toPlainString() : number.toString();
    }
}
