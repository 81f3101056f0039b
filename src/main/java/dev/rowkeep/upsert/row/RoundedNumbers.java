package dev.rowkeep.upsert.row;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Cell;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Keeps the 5.01235E+12 that a spreadsheet makes of a bar code from overwriting the stored 5012345678900. */
final class RoundedNumbers {
    /** Spreadsheets write numbers of twelve digits and more in this way. */
    private static final Pattern ABBREVIATED = Pattern.compile("-?[1-9]([.,]\\d{1,20})?[eE]\\+0?(1[1-9]|[2-9]\\d)");

    private static final Pattern DIGITS = Pattern.compile("[+-]?\\d{12,100}");

    /** A spreadsheet shows at least this many digits, but leaves out zeros at their end. */
    private static final int FEWEST_DIGITS = 3;

    /** A spreadsheet drops the digits after these, and a larger REAL is no code. */
    private static final int MOST_DIGITS = 15;

    private RoundedNumbers() {}

    /** Call this for a cell that differs from the stored value. */
    static void requireAllDigits(Column column, Cell cell, Value stored) throws RowConflict {
        String given = cell.typed() == null && cell.value() instanceof Value.Text text ? text.value() : cell.typed();
        if (given != null
                && given.indexOf('+') > 0
                && ABBREVIATED.matcher(given.strip()).matches()
                && rounds(given.strip(), stored)) {
            throw new RowConflict(
                    Reason.TYPE,
                    column.name() + ": " + given.strip() + " is the stored " + stored.literal()
                            + " as a spreadsheet cuts it short",
                    "Export the column as text, with all its digits, or leave it as stored with "
                            + ShellCommand.option("--keep", List.of(column.name())));
        }
    }

    private static boolean rounds(String abbreviated, Value stored) {
        String digits = stored instanceof Value.Text text
                ? text.value()
                : stored instanceof Value.Real real && Math.abs(real.value()) < Math.pow(10, MOST_DIGITS)
                        ? BigDecimal.valueOf(real.value()).stripTrailingZeros().toPlainString()
                        : stored.literal();
        if (!DIGITS.matcher(digits).matches()) {
            return false;
        }
        BigDecimal given = new BigDecimal(abbreviated.replace(',', '.'));
        int shown = Math.max(FEWEST_DIGITS, given.precision());
        return Stream.of(new MathContext(shown), new MathContext(MOST_DIGITS, RoundingMode.DOWN))
                .anyMatch(rounding -> new BigDecimal(digits, rounding).compareTo(given) == 0);
    }
}
