package dev.rowkeep.input.cell;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Readings;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Value;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one column. */
final class NumberReader {
    private static final long LARGEST_EXACT_REAL = 1L << 53;

    /** From here on, rounding touches the units or the cents, and not just the noise at the end of a fraction. */
    private static final double LARGE = 1e13;

    /** How a spreadsheet shows a number of 12 to 20 digits, such as a bar code. */
    private static final Pattern ABBREVIATED = Pattern.compile("\\d\\.\\d{2,5}E\\+1[1-9]");

    private final Site site;
    private final Affinity affinity;
    private final Convention<DecimalMark> mark;
    private final boolean pointMayGroup;

    NumberReader(Site site) {
        this.site = site;
        pointMayGroup = site.reading().pointMayGroup();
        affinity = site.column().affinity();
        mark = new Convention<>(
                site, site.reading().rules().decimal(), "the decimal mark", "--decimal point or --decimal comma");
    }

    void preview(String text, long line) {
        if (!mark.isSettled() && !(Numerals.simpleValue(text) instanceof Value.Int)) {
            mark.learn(Numerals.readings(text), text, line);
        }
    }

    /** The cell for a number in any spelling, or null if the text is none. */
    @Nullable
    Cell read(String text, long line) {
        boolean point = mark.is(DecimalMark.POINT);
        Value simple = Numerals.simpleValue(text);
        if (simple != null && (point || simple instanceof Value.Int)) {
            return Cell.of(affinity.apply(simple));
        }
        if (Numerals.isDecimal(text) && (point || text.indexOf('.') < 0)) {
            return readPlain(text, line);
        }
        Readings<DecimalMark> readings = Numerals.readings(text);
        if (!mark.isSettled() && readings.isAmbiguous() && text.indexOf('.') >= 0 && !pointMayGroup) {
            assumePoint(text, line);
        }
        String plain = mark.resolve(readings, text, line);
        return plain == null ? null : readPlain(plain, line);
    }

    /** The cell for a number as SQL spells it. */
    Cell readPlain(String plain, long line) {
        Optional<Value> found = Numerals.findValue(plain).map(value -> exactly(value, plain));
        if (found.isEmpty()) {
            String problem = Numerals.isWhole(plain) ? " is an integer past 64 bits" : " is out of the range of a REAL";
            return new Cell(Value.of(plain), null, Place.excerpt(plain) + problem);
        }
        if (Numerals.hasLeadingZero(plain)) {
            site.warnOnce(line, plain, "loses its leading zeros; only a TEXT column keeps them");
        }
        if (isLargeReal(found.get()) && !Numerals.fitsReal(plain)) {
            site.warnOnce(line, plain, "is rounded, since a REAL holds about 15 digits");
        }
        if (Numerals.hasExponent(plain) && ABBREVIATED.matcher(plain).matches()) {
            site.warnOnce(
                    line,
                    plain,
                    "may be a long number that a spreadsheet has cut short; format such cells as text there");
        }
        return Cell.of(affinity.apply(found.get()));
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

    /** 1.234 is a little over one, unless another value shows otherwise. */
    private void assumePoint(String text, long line) {
        site.lookahead().glance(mark::isSettled);
        if (!mark.isSettled() && affinity == Affinity.INTEGER) {
            site.warnOnce(line, text, "is read with a decimal point; if it groups thousands, use --decimal comma");
        }
        mark.settle(DecimalMark.POINT, text, line);
    }
}
