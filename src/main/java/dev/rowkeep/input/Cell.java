package dev.rowkeep.input;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the input gives for one column.
 *
 * @param value what would be stored. The column's affinity is already applied, so it can be compared as it is
 * @param alternatives other stored values that the cell equals and, in a key, finds: {@code ''} for an empty cell, or
 *     the number for digits in a column without affinity
 * @param typed the text of a cell that had no type of its own, as in CSV
 * @param error why the value cannot be written to its column. Such a cell may still equal the stored value
 * @param fromSheet whether it has been through a spreadsheet, which keeps 15 digits of a number and turns CRLF into LF
 * @param inForm whether {@code --as} made the value, though the cell also equals a stored one that it has not converted
 */
public record Cell(
        Value value,
        List<Value> alternatives,
        @Nullable String typed,
        @Nullable TypeError error,
        boolean fromSheet,
        boolean inForm) {
    /** The text as typed, a number and a blob. */
    private static final int MOST_ALTERNATIVES = 3;

    private static final int SHEET_DIGITS = 15;

    /** The size of {@link #toValues()}. */
    public static final int VALUE_COUNT = 7 + MOST_ALTERNATIVES;

    /**
     * Why a value cannot be written.
     *
     * @param message a sentence without the column's name; a whole error message if the value is ambiguous
     */
    public record TypeError(String message, String advice, Kind kind) {
        public enum Kind {
            /** The value is wrong for the column. */
            INVALID,
            /** The column holds such values in another form, so a key that finds no row may still mean a stored one. */
            OTHER_FORM,
            /** The value has two meanings. That ends the run, but only if the cell does not equal the stored value. */
            AMBIGUOUS
        }

        public boolean ambiguous() {
            return kind == Kind.AMBIGUOUS;
        }

        /** Whether a key with this error may fail to find the stored row that it means. */
        public boolean mayHideMatch() {
            return kind != Kind.INVALID;
        }

        public Failure toFailure() {
            return Failure.input(message, advice);
        }
    }

    public Cell(Value value, List<Value> alternatives, @Nullable String typed, @Nullable TypeError error) {
        this(value, alternatives, typed, error, false, false);
    }

    public static Cell of(Value value) {
        return new Cell(value, List.of(), null, null);
    }

    /** Undoes {@link #toValues()}. */
    public static Cell fromValues(List<Value> values) {
        return new Cell(
                values.get(0),
                values.subList(7, VALUE_COUNT).stream()
                        .filter(value -> !value.isNull())
                        .toList(),
                values.get(1) instanceof Value.Text typed ? typed.value() : null,
                values.get(2) instanceof Value.Text message
                                && values.get(3) instanceof Value.Text advice
                                && values.get(4) instanceof Value.Text kind
                        ? new TypeError(message.value(), advice.value(), TypeError.Kind.valueOf(kind.value()))
                        : null,
                !values.get(5).isNull(),
                !values.get(6).isNull());
    }

    /** The whole cell in a form that a temporary table can hold. */
    public List<Value> toValues() {
        List<Value> values = new ArrayList<>(VALUE_COUNT);
        values.add(value);
        values.add(typed == null ? Value.NULL : Value.of(typed));
        values.add(error == null ? Value.NULL : Value.of(error.message()));
        values.add(error == null ? Value.NULL : Value.of(error.advice()));
        values.add(error == null ? Value.NULL : Value.of(error.kind().name()));
        values.add(fromSheet ? Value.of(1) : Value.NULL);
        values.add(inForm ? Value.of(1) : Value.NULL);
        values.addAll(alternatives);
        values.addAll(Collections.nCopies(VALUE_COUNT - values.size(), Value.NULL));
        return values;
    }

    /** Whether the stored value already is what this cell says, or is what an export writes as this cell. */
    public boolean equalsStored(Value stored) {
        return value.equals(stored)
                || alternatives.contains(stored)
                || isBytesOf(stored)
                || (fromSheet && (isRoundingOf(stored) || hasLinesOf(stored)));
    }

    /** Whether a CSV export writes the stored value as this very text. Among the rows that a key finds, such a one is meant. */
    public boolean isExportOf(Value stored) {
        boolean literal = stored.isNumber() || (stored instanceof Value.Text text && !text.isValid());
        return literal ? stored.literal().equals(typed) : isBytesOf(stored);
    }

    private boolean hasLinesOf(Value stored) {
        return stored instanceof Value.Text text
                && text.value().replace("\r\n", "\n").equals(typed);
    }

    private boolean isRoundingOf(Value stored) {
        if (!(stored instanceof Value.Real real) || Double.isInfinite(real.value())) {
            return false;
        }
        double number = value instanceof Value.Int whole
                ? (double) whole.value()
                : value instanceof Value.Real fraction ? fraction.value() : Double.NaN;
        double lastDigit = Math.pow(10, Math.floor(Math.log10(Math.abs(real.value()))) - (SHEET_DIGITS - 1));
        return Math.abs(number - real.value()) <= lastDigit / 2 + Math.ulp(real.value());
    }

    /** Whether the typed text is the stored text, or the stored blob in hex. */
    private boolean isBytesOf(Value stored) {
        if (typed != null && stored instanceof Value.Blob blob) {
            return typed.length() == 2L * blob.value().length
                    && typed.equalsIgnoreCase(HexFormat.of().formatHex(blob.value()));
        }
        return stored instanceof Value.Text text && text.value().equals(typed);
    }
}
