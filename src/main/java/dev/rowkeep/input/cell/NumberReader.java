package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.notation.Amount;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.Interpretations;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Value;
import java.math.BigDecimal;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one column. */
final class NumberReader {
    private static final long LARGEST_EXACT_REAL = 1L << 53;

    /** From here on, rounding touches the units or the cents, and not just the noise at the end of a fraction. */
    private static final double LARGE = 1e13;

    /** How a spreadsheet shows a number of 12 to 20 digits, such as a bar code. */
    private static final Pattern ABBREVIATED = Pattern.compile("\\d\\.\\d{2,5}E\\+1[1-9]");

    /** The currencies whose prices, such as those of fuel and shares, are often written with a point and three decimals. */
    private static final Set<String> WRITTEN_WITH_POINT = Set.of("", "$", "US$", "USD", "£", "GBP");

    private final ColumnContext context;
    private final ColumnForInput column;
    private final Affinity affinity;
    private final Convention<DecimalMark> mark;

    NumberReader(ColumnContext context) {
        this.context = context;
        column = context.column();
        affinity = column.affinity();
        mark = new Convention<>(
                context,
                context.rules().decimal(),
                context.file()::findMark,
                "the decimal mark",
                "--decimal point or --decimal comma");
    }

    void preview(String text, long line) {
        if (!mark.isSettled() && !(Numerals.simpleValue(text) instanceof Value.Int)) {
            mark.learn(Numerals.findAmounts(withoutPercentSign(text)), text, line);
        }
    }

    /** A point is what rejected rows get anyway, unless the file or one of its values leaves room for doubt. */
    void addDetected(RejectsOptions options) {
        mark.addTo(
                options,
                "--decimal",
                mark.is(DecimalMark.COMMA) || context.file().pointMayGroup() || mark.hasDecided());
    }

    /** Reads a number in any spelling, an amount of money, or TRUE or FALSE. */
    Value read(String text, long line) throws UnfitValue {
        Value simple = Numerals.simpleValue(text);
        if (simple instanceof Value.Int || (simple != null && mark.is(DecimalMark.POINT))) {
            return affinity.apply(simple);
        }
        String plain = toPlain(text, text, true, line);
        if (plain != null) {
            return readPlain(plain, line);
        }
        Amount amount = Amount.of(text);
        plain = amount.number().equals(text)
                ? null
                : toPlain(amount.number(), text, WRITTEN_WITH_POINT.contains(amount.currency()), line);
        if (plain != null) {
            checkAmount(amount, text, line);
            return readPlain(plain, line);
        }
        Value truth = truthOf(text);
        if (truth != null) {
            context.noteOnce(line, text, "is read as a boolean: true is 1 and false is 0");
            return affinity.apply(truth);
        }
        return readOtherText(text, line);
    }

    /** Reads a cell of a column that is declared BOOLEAN. */
    Value readBoolean(String text, long line) throws UnfitValue {
        Value truth = truthOf(text);
        if (truth == null && Affinity.findNumber(text).isEmpty()) {
            context.warnOnce(
                    Warning.NOT_A_NUMBER, line, text, "is neither true, false nor a number, and is stored as text");
        }
        return truth == null ? applyAffinity(text, line) : truth;
    }

    /** Reads 12.5% or 12.5 as 0.125. */
    Value readPercentage(String text, long line) throws UnfitValue {
        String plain = toPlain(Amount.of(withoutPercentSign(text)).number(), text, true, line);
        if (plain == null || !Amount.of(withoutPercentSign(text)).currency().isEmpty()) {
            throw new UnfitValue(text, "is not a percentage");
        }
        return readPlainPercentage(plain, line);
    }

    /** The point moves in the digits, since a double's 1.1 / 100 is not 0.011. */
    Value readPlainPercentage(String plain, long line) throws UnfitValue {
        if (plain.length() > 100 || plain.matches(".*[eE][+-]?\\d{4,}")) {
            throw new UnfitValue(plain, "is too long for a percentage");
        }
        return readPlain(new BigDecimal(plain).scaleByPowerOfTen(-2).toString(), line);
    }

    /** Reads a number as SQL spells it. */
    Value readPlain(String plain, long line) throws UnfitValue {
        Value simple = Numerals.simpleValue(plain);
        if (simple != null) {
            return affinity.apply(simple);
        }
        Value value =
                Numerals.findValue(plain).map(found -> exactly(found, plain)).orElse(null);
        if (value == null) {
            throw new UnfitValue(
                    plain, Numerals.isWhole(plain) ? "is an integer past 64 bits" : "is out of the range of a REAL");
        }
        if (Numerals.hasLeadingZero(plain)) {
            context.warnOnce(
                    Warning.LEADING_ZEROS, line, plain, "loses its leading zeros; only a TEXT column keeps them");
        }
        if (isLargeReal(value) && !Numerals.fitsReal(plain)) {
            context.warnOnce(Warning.NUMBER_ROUNDED, line, plain, "is rounded, since a REAL holds about 15 digits");
        }
        if (Numerals.hasExponent(plain) && ABBREVIATED.matcher(plain).matches()) {
            context.warnOnce(
                    Warning.NUMBER_CUT_SHORT,
                    line,
                    plain,
                    "may be a long number that a spreadsheet has cut short; format such cells as text there");
        }
        return affinity.apply(value);
    }

    /** Does what SQLite does with bound text, and warns of what that loses. */
    Value applyAffinity(String text, long line) throws UnfitValue {
        if (affinity == Affinity.TEXT
                || affinity == Affinity.NONE
                || Affinity.findNumber(text).isEmpty()) {
            return Value.of(text);
        }
        Value number = readPlain(text.strip(), line);
        if (column.type() == DeclaredType.UNKNOWN && !number.literal().equals(text) && !Numerals.hasLeadingZero(text)) {
            context.warnOnce(
                    Warning.TEXT_BECOMES_NUMBER,
                    line,
                    text,
                    "becomes a number, since SQLite takes the column's type for a numeric one");
        }
        return number;
    }

    /**
     * The number as SQL spells it, under the column's decimal mark; null if it is none.
     *
     * @param cell the whole text that the number stands in, for messages
     * @param pointIsLikely whether 1.234 is a little over one unless another value shows otherwise
     */
    private @Nullable String toPlain(String number, String cell, boolean pointIsLikely, long line) throws UnfitValue {
        if (Numerals.isDecimal(number) && (mark.is(DecimalMark.POINT) || number.indexOf('.') < 0)) {
            return number;
        }
        Interpretations<DecimalMark> meanings = Numerals.interpret(number);
        if (!mark.isSettled()
                && meanings.isAmbiguous()
                && number.indexOf('.') >= 0
                && pointIsLikely
                && !context.file().pointMayGroup()) {
            context.lookahead().searchWithoutWaiting(mark::isSettled);
            mark.followFile(cell, line);
            if (!mark.isSettled()
                    && (affinity == Affinity.INTEGER || context.file().someColumnShows(DecimalMark.COMMA))) {
                context.warnOnce(
                        Warning.DECIMAL_MARK_GUESSED,
                        line,
                        cell,
                        "is read with a decimal point; if it groups thousands, use --decimal comma");
            }
            mark.settle(DecimalMark.POINT, cell, line);
        }
        return mark.resolve(meanings, cell, line);
    }

    private void checkAmount(Amount amount, String text, long line) throws UnfitValue {
        if (!amount.currency().isEmpty()) {
            String currency = column.currency(amount.currency());
            if (!Amount.isSameCurrency(currency, amount.currency())) {
                throw new UnfitValue(
                        text,
                        "is in another currency than the column's earlier amounts in " + currency,
                        "Convert the amounts, or give the currency a column of its own.");
            }
            context.noteOnce(line, text, "is read as a number, without its " + currency);
        } else if (amount.number().startsWith("-")) {
            context.noteOnce(line, text, "is read as a negative number");
        }
    }

    private Value readOtherText(String text, long line) throws UnfitValue {
        if (Numerals.isAmount(text)) {
            throw new UnfitValue(text, "does not have the decimal mark that --decimal names");
        }
        if (Numerals.isAmount(withoutPercentSign(text))) {
            throw UnfitValue.otherForm(
                    text,
                    "is a percentage",
                    "Store it as a fraction of 1 with " + column.asOption("percent") + ", or remove the % sign.");
        }
        if (column.type() == DeclaredType.DECIMAL) {
            context.warnOnce(Warning.NOT_A_NUMBER, line, text, "is not a number, and is stored as text");
            return Value.of(text);
        }
        if (Dates.isDate(text)) {
            throw new UnfitValue(
                    text,
                    "is not a number",
                    "To store a date as a number, name its form, such as " + column.asOption("unix") + " or "
                            + column.asOption("unix-ms") + ".");
        }
        throw new UnfitValue(text, "is not a number");
    }

    static String withoutPercentSign(String text) {
        int sign = Math.max(text.indexOf('%'), text.indexOf('％'));
        boolean outside = sign >= 0
                && (text.substring(0, sign).chars().noneMatch(Character::isDigit)
                        || text.substring(sign).chars().noneMatch(Character::isDigit));
        return outside ? Spaces.strip(text.substring(0, sign) + text.substring(sign + 1)) : text;
    }

    private static @Nullable Value truthOf(String text) {
        String word = Spaces.strip(text);
        return word.equalsIgnoreCase("true") ? Value.of(1) : word.equalsIgnoreCase("false") ? Value.of(0) : null;
    }

    /** 9007199254740993.0 is an integer that would not survive the way through a double. */
    private Value exactly(Value value, String plain) {
        boolean rounded = value instanceof Value.Real real && Math.abs(real.value()) >= LARGEST_EXACT_REAL;
        if (!rounded || affinity == Affinity.NONE || !plain.matches("[+-]?\\d+\\.0*")) {
            return value;
        }
        return Numerals.findInteger(plain.substring(0, plain.indexOf('.'))).orElse(value);
    }

    private boolean isLargeReal(Value value) {
        return value instanceof Value.Real real
                ? Math.abs(real.value()) >= LARGE
                : affinity == Affinity.REAL
                        && value instanceof Value.Int integer
                        && Math.abs((double) integer.value()) >= LARGE;
    }
}
