package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.FormulaGuard;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what one file gives for one column into cells. */
public final class CellReader {
    private static final Value EMPTY_TEXT = Value.of("");
    private static final List<Value> EMPTY_TEXT_TOO = List.of(EMPTY_TEXT);
    private static final Cell NULL = Cell.of(Value.NULL);
    private static final Set<Field.Kind> TEXT_KINDS =
            Set.of(Field.Kind.UNTYPED, Field.Kind.STRING, Field.Kind.SHEET_TEXT);

    /** PostgreSQL's NULL is also what an export writes for the text of these two characters. */
    private static final String NULL_IN_TAB_FILES = "\\N";

    private final ColumnContext context;
    private final ColumnForInput column;
    private final CellRules rules;
    private final NumberReader numbers;
    private final DateReader dates;
    private final BlobReader blobs;
    private final @Nullable StorageForm form;

    /** Whether text has to be converted to become a value of the column. */
    private final boolean converts;

    /** Whether a cell such as 1.5 may be read as something else, and must still equal a stored 1.5. */
    private final boolean alsoEqualsNumber;

    /** Whether this is the usual TEXT column: no key, with nothing but text in it. */
    private final boolean takesTextAsItIs;
    /** Whether 20250623 is a date, since the column holds its dates as ISO text. */
    private final boolean readsCompactDates;

    CellReader(ColumnContext context) {
        this.context = context;
        column = context.column();
        rules = context.rules();
        form = column.form();
        numbers = new NumberReader(context);
        dates = new DateReader(context);
        blobs = new BlobReader(context);
        converts = form == null ? column.type().needsConversion() && !rules.raw() : form != StorageForm.Plain.TEXT;
        // In an export of a column that holds the text 0,5 beside numbers, that text would show a decimal comma.
        boolean markMayMislead = column.type().isNumber()
                && rules.decimal() == null
                && !context.file().pointMayGroup()
                && column.stored().holdsText();
        readsCompactDates =
                column.type() == DeclaredType.DATE && column.stored().holdsIsoDates();
        alsoEqualsNumber = readsCompactDates
                || column.affinity() == Affinity.NONE
                || form == StorageForm.Plain.PERCENT
                || markMayMislead;
        takesTextAsItIs = form == null
                && column.type() == DeclaredType.TEXT
                && !column.isKey()
                && !column.stored().holdsBlobs()
                && !dates.holdsEpochTimes();
    }

    /** Null means that the field counts as not given. */
    public @Nullable Cell read(Field field, long line) {
        String text = field.text();
        if (rules.isNullMarker(field)) {
            return NULL;
        }
        return switch (field.kind()) {
            case UNTYPED -> readUntyped(rules.trimmed(text), line);
            case STRING, OBJECT, ARRAY -> readString(rules.trimmed(text), line);
            case DATE -> form instanceof StorageForm.Date ? exact(Value.of(text)) : readString(text, line);
            case SHEET_TEXT -> fromSheet(readSheetText(rules.trimmed(text), line));
            case NUMBER -> readNumber(text, form, line);
            case SHEET_NUMBER -> fromSheet(readNumber(text, form, line));
            case CODE ->
                column.type() == DeclaredType.TEXT || form == StorageForm.Plain.TEXT
                        ? readString(text, line)
                        : readNumber(text.replaceAll("^[0-]+(?=\\d)|-", ""), form, line);
            case PERCENT -> fromSheet(readNumber(text, form == StorageForm.Plain.PERCENT ? null : form, line));
            case TRUE, FALSE ->
                exact(
                        form == StorageForm.Plain.TEXT
                                ? Value.of(field.kind().name().toLowerCase(Locale.ROOT))
                                : field.findValue().orElseThrow());
            case NULL -> text.equals(NULL_IN_TAB_FILES) ? new Cell(Value.NULL, List.of(), text, null) : NULL;
            case BLOB, TEXT_BYTES -> exact(field.findValue().orElseThrow());
            case NAN -> noValue(text, "NaN is not a number", "To store it as NULL, add --null NaN.");
            case ERROR ->
                text.startsWith("=")
                        ? noValue(
                                text,
                                "the formula " + Place.excerpt(text)
                                        + " has no stored result; open and save the workbook in a spreadsheet",
                                "Correct the value.")
                        : noValue(text, "the cell holds the error " + text, "Correct the value.");
        };
    }

    /** Learns from a field further down how the file writes the column's values. */
    public void preview(Field field, long line) {
        String text = rules.trimmed(field.text());
        if (!TEXT_KINDS.contains(field.kind()) || rules.isNullMarker(field)) {
            return;
        }
        if (form == null ? column.type() == DeclaredType.DATE : form instanceof StorageForm.Time) {
            dates.preview(text, line);
        } else if (form == null ? column.type().isNumber() : form == StorageForm.Plain.PERCENT) {
            numbers.preview(text, line);
        }
    }

    /** Adds the decimal mark and the date order that the column's values have shown. */
    public void addDetected(RejectsOptions options) {
        numbers.addDetected(options);
        dates.addDetected(options);
    }

    private @Nullable Cell readUntyped(String text, long line) {
        if (text.isEmpty() || (converts && Spaces.strip(text).isEmpty())) {
            return empty(text);
        }
        if (takesTextAsItIs && text.charAt(0) != '=' && text.charAt(text.length() - 1) != ')') {
            return new Cell(Value.of(text), List.of(), text, null); // It is neither ="007" nor a CAST(...).
        }
        if (text.charAt(0) == '=' && !rules.raw() && form != StorageForm.Plain.TEXT) {
            String quoted = FormulaGuard.findQuotedText(text).orElse(null);
            if (quoted != null) {
                context.noteOnce(line, text, "is a spreadsheet's way to write text, and is read as that text");
                return quoted.isEmpty() ? empty(text) : convert(quoted, text, converts, line);
            }
        }
        return convert(text, text, true, line);
    }

    /** A string is taken at its word, unless the column wants no text. */
    private @Nullable Cell readString(String text, long line) {
        if (converts) {
            return readUntyped(text, line);
        }
        return text.isEmpty() && rules.empty() == CellRules.Empty.KEEP ? null : convert(text, null, false, line);
    }

    private @Nullable Cell readSheetText(String text, long line) {
        return converts || text.isEmpty() ? readString(text, line) : convert(text, text, true, line);
    }

    private static @Nullable Cell fromSheet(@Nullable Cell cell) {
        return cell == null
                ? null
                : new Cell(cell.value(), cell.alternatives(), cell.typed(), cell.error(), true, cell.inForm());
    }

    private @Nullable Cell readNumber(String plain, @Nullable StorageForm as, long line) {
        if (as != null && as != StorageForm.Plain.PERCENT) {
            return readString(plain, line);
        }
        try {
            if (as == StorageForm.Plain.PERCENT) {
                return cellInForm(numbers.readPlainPercentage(plain, line), plain);
            }
            if (column.type() == DeclaredType.DATE && !rules.raw()) {
                return cell(numberAmongDates(plain, line), readsCompactDates ? plain : null, null);
            }
            return cell(
                    column.type() == DeclaredType.TEXT ? Value.of(plain) : numbers.readPlain(plain, line), null, null);
        } catch (UnfitValue unfit) {
            return cell(Value.of(plain), null, unfit.toTypeError());
        }
    }

    private @Nullable Cell empty(String typed) {
        if (rules.empty() == CellRules.Empty.KEEP) {
            return null;
        }
        Value value = Value.NULL;
        if (rules.empty() == CellRules.Empty.TEXT || (column.notNull() && column.type() == DeclaredType.TEXT)) {
            value = EMPTY_TEXT;
        } else if (column.notNull() && blobs.storesHexAsBlob()) {
            value = Value.of(new byte[0]);
        }
        return new Cell(
                value,
                value.equals(EMPTY_TEXT) ? List.of() : EMPTY_TEXT_TOO,
                typed,
                column.strictType().check(value));
    }

    /** @param untyped whether the text may be a notation for something else, as in CSV */
    private Cell convert(String text, @Nullable String typed, boolean untyped, long line) {
        try {
            Value value = form == null ? byDeclaredType(text, untyped, line) : inForm(form, text, line);
            if (column.isKey()
                    && value instanceof Value.Text key
                    && Spaces.strip(key.value()).length() < key.value().length()) {
                context.warnOnce(
                        Warning.KEY_SPACES,
                        line,
                        key.value(),
                        "is a key with spaces around it; --trim would remove them");
            }
            return form == null || typed == null ? cell(value, typed, null) : cellInForm(value, typed);
        } catch (UnfitValue unfit) {
            Cell.TypeError error = unfit.toTypeError();

            Value asTyped = Affinity.findNumber(text).isPresent() && error.ambiguous()
                    ? column.affinity().apply(Value.of(text))
                    : Value.of(text);
            return cell(asTyped, typed, error);
        }
    }

    private Value byDeclaredType(String text, boolean untyped, long line) throws UnfitValue {
        if (rules.raw()) {
            return numbers.applyAffinity(text, line);
        }
        Value bytes = blobs.read(text, untyped, line);
        if (bytes != null) {
            return bytes;
        }
        dates.refuseAmongEpochTimes(text);
        return switch (column.type()) {
            case NUMBER, DECIMAL -> numbers.read(text, line);
            case DATE ->
                Dates.isIsoDate(text) || Affinity.findNumber(text).isEmpty()
                        ? dates.read(text, line)
                        : numberAmongDates(text, line);
            case BOOLEAN -> numbers.readBoolean(text, line);
            case TEXT, BLOB, UNKNOWN, ANY -> numbers.applyAffinity(text, line);
        };
    }

    private Value inForm(StorageForm as, String text, long line) throws UnfitValue {
        if (as instanceof StorageForm.Time time) {
            return column.affinity().apply(dates.readAsNumber(text, time.epoch(), line));
        }
        if (as instanceof StorageForm.Date date) {
            return dates.read(text, date.pattern(), line);
        }
        return switch ((StorageForm.Plain) as) {
            case HEX, BASE64, UUID -> BlobReader.read(text, (StorageForm.Plain) as);
            case PERCENT -> numbers.readPercentage(text, line);
            case TEXT -> numbers.applyAffinity(text, line);
        };
    }

    /**
     * {@code --as} also converts a cell that equals the stored value, unless the cell may be an export of a value that
     * was converted before, as 0.125 may be under {@code percent}. A key keeps finding its row as it is stored.
     */
    private Cell cellInForm(Value value, String typed) {
        boolean mayBeConverted = form == StorageForm.Plain.PERCENT
                ? Affinity.findNumber(typed).isPresent()
                : form instanceof StorageForm.Date
                        && Dates.isIsoDate(typed)
                        && !(value instanceof Value.Text iso
                                && iso.value().regionMatches(0, typed, 0, "0000-00-00".length()));
        if (mayBeConverted || column.isKey()) {
            Cell cell = cell(value, typed, null);
            return new Cell(value, cell.alternatives(), typed, cell.error(), false, true);
        }
        Value exported = blobs.findStoredAs(typed);
        return new Cell(
                value,
                exported == null ? List.of() : List.of(exported),
                null,
                column.strictType().check(value));
    }

    private Value numberAmongDates(String text, long line) throws UnfitValue {
        String iso = Dates.findCompact(text.strip()).orElse(null);
        if (iso != null && readsCompactDates) {
            return Value.of(iso);
        }
        if (iso != null && !column.stored().holdsNumbers()) {
            context.warnOnce(
                    Warning.NUMBER_AMONG_DATES,
                    line,
                    text,
                    "is stored as a number; "
                            + column.asOption(Dates.hasTime(iso) ? "date:yyyyMMddHHmmss" : "date:yyyyMMdd")
                            + " would make a date of it");
        }
        if (Dates.isDayNumber(Double.parseDouble(text)) || text.matches("\\d\\d?\\.\\d\\d?")) {
            context.warnOnce(
                    Warning.NUMBER_AMONG_DATES,
                    line,
                    text,
                    "is stored as a number; if it is a spreadsheet's date, format the cells as dates there");
        }
        return numbers.applyAffinity(text, line);
    }

    private static Cell noValue(String text, String message, String advice) {
        return new Cell(
                Value.of(text), List.of(), null, new Cell.TypeError(message, advice, Cell.TypeError.Kind.INVALID));
    }

    private Cell exact(Value value) {
        return cell(column.affinity().apply(value), null, null);
    }

    private Cell cell(Value value, @Nullable String typed, Cell.@Nullable TypeError error) {
        List<Value> alternatives =
                typed != null && (alsoEqualsNumber || column.isKey()) ? alternatives(value, typed) : List.of();
        return new Cell(
                value, alternatives, typed, error == null ? column.strictType().check(value) : error);
    }

    /** The other stored values that an export would write as this text. Outside a key, the cell compares texts and blobs itself. */
    private List<Value> alternatives(Value value, String typed) {
        Value number = alsoEqualsNumber && Affinity.findNumber(typed).isPresent()
                ? Numerals.findValue(typed.strip())
                        .map(column.affinity()::apply)
                        .orElse(null)
                : null;
        Value text = column.isKey() && mayBeStoredAsText(value, typed) ? Value.of(typed) : null;
        Value blob = column.isKey() ? blobs.findStoredAs(typed) : null;
        if (number == null && text == null && blob == null) {
            return List.of();
        }
        return Stream.of(number, text, blob)
                .filter(other -> other != null && !other.equals(value))
                .toList();
    }

    /** Whether the typed text is not the value itself, and is one that the column's affinity would leave alone. */
    private boolean mayBeStoredAsText(Value value, String typed) {
        if (value instanceof Value.Text text) {
            return !text.value().equals(typed);
        }
        boolean keepsDigits = column.affinity() == Affinity.TEXT || column.affinity() == Affinity.NONE;
        return keepsDigits
                || (!Numerals.isDecimal(typed) && Affinity.findNumber(typed).isEmpty());
    }
}
