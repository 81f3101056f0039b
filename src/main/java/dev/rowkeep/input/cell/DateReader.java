package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.DatePattern;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Epoch;
import dev.rowkeep.input.notation.Interpretations;
import dev.rowkeep.input.notation.Moments;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Value;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the dates of one column. */
final class DateReader {
    private static final String SHORT_YEAR = "is taken to have a two-digit year, between 1969 and 2068";

    private final ColumnContext context;
    private final Convention<DateOrder> order;
    private final Epoch.@Nullable Time storedTime;

    DateReader(ColumnContext context) {
        this.context = context;
        order = new Convention<>(
                context,
                context.rules().dateOrder(),
                context.file()::findOrder,
                "the order of day and month",
                "--date-order dmy or --date-order mdy");
        storedTime = context.column()
                .stored()
                .findEpochTime(context.column().type() == DeclaredType.DATE)
                .orElse(null);
    }

    void preview(String text, long line) {
        if (!order.isSettled() && !Dates.isIsoDate(text)) {
            order.learn(context.rules().interpretDate(Spaces.strip(text)), text, line);
        }
    }

    void addDetected(RejectsOptions options) {
        order.addTo(options, "--date-order", true);
    }

    boolean holdsEpochTimes() {
        return storedTime != null;
    }

    /** Text among numbers would be stored without complaint, and break the program that reads them. */
    void refuseAmongEpochTimes(String text) throws UnfitValue {
        if (storedTime == null || Numerals.isDecimal(text) || !context.rules().isDate(text)) {
            return;
        }
        Epoch epoch = storedTime.epoch();
        ColumnForInput column = context.column();
        String otherwise = epoch == Epoch.COCOA
                ? ", or with " + column.asOption(Epoch.UNIX.form()) + " if that number means "
                        + new Epoch.Time(Epoch.UNIX, storedTime.number()).day()
                : "";
        throw UnfitValue.otherForm(
                text,
                "is a date's text, but the column holds " + epoch.description() + ", such as "
                        + storedTime.number().literal() + " for " + storedTime.day(),
                "Convert it with " + column.asOption(epoch.form()) + otherwise + ".");
    }

    /** Reads a date in any spelling, and gives it SQLite's. */
    Value read(String text, long line) throws UnfitValue {
        String bare = Spaces.strip(text);
        String iso = toIso(bare, line);
        if (Dates.isIsoDate(iso) && !Dates.exists(iso)) {
            context.warnOnce(
                    Warning.INVALID_DATE, line, text, "is stored as it is, though the calendar has no such day");
        } else if (Dates.hasOtherEnding(iso)) {
            context.warnOnce(
                    Warning.INVALID_DATE,
                    line,
                    text,
                    "is stored as it is, though SQLite's date functions cannot read its ending");
        } else if (Dates.hasOtherEnding(bare)) {
            context.noteOnce(
                    line, text, "is read with an ending that SQLite's date functions know, such as +02:00 or Z");
        }
        return Value.of(iso);
    }

    Value read(String text, DatePattern pattern, long line) throws UnfitValue {
        String bare = Spaces.strip(text);
        String iso = context.rules()
                .findLocale()
                .flatMap(local -> pattern.findIso(bare, local.locale()))
                .or(() -> pattern.findIso(bare, Locale.ENGLISH))
                .orElseThrow(() -> new UnfitValue(
                        text, "is not a date in the pattern " + pattern + ", such as " + pattern.example()));
        if (pattern.hasTwoDigitYear() || Dates.lacksCentury(text, iso)) {
            context.warnOnce(Warning.TWO_DIGIT_YEAR, line, text, SHORT_YEAR);
        }
        return Value.of(iso);
    }

    /** Reads a date as a number in the epoch. A number is taken to be one already. */
    Value readAsNumber(String text, Epoch epoch, long line) throws UnfitValue {
        String bare = Spaces.strip(text);
        if (Affinity.findNumber(bare).isPresent()) {
            Value number = Numerals.findValue(bare).orElseThrow(() -> new UnfitValue(text, "is out of range"));
            if (!epoch.isPossible(number) && Math.abs(Double.parseDouble(bare)) > 1) {
                context.warnOnce(
                        Warning.UNLIKELY_TIME,
                        line,
                        text,
                        "is stored as it is, though it is an unlikely time in " + epoch.description());
            }
            return number;
        }
        Instant time = Moments.findIso(toIso(bare, line))
                .orElseThrow(() -> new UnfitValue(text, "is not a day and time that rowkeep can place"));
        return epoch.findNumber(time)
                .orElseThrow(() -> new UnfitValue(text, "does not fit 64 bits as " + epoch.description()));
    }

    private String toIso(String text, long line) throws UnfitValue {
        if (Dates.isIsoDate(text)) {
            return Dates.withStandardEnding(text);
        }
        if (Dates.isOtherIso(text)) {
            return text;
        }
        Interpretations<DateOrder> meanings = context.rules().interpretDate(text);
        String iso = order.resolve(meanings, text, line);
        if (iso == null && meanings.any() != null) {
            throw new UnfitValue(text, "is not a date in the order that --date-order names");
        }
        if (iso == null && context.rules().locale() == null && TextColumnReason.hasMonthName(text)) {
            throw new UnfitValue(
                    text, "is not a date", "If its month is not in English, name the language with --locale.");
        }
        if (iso == null) {
            throw new UnfitValue(
                    text,
                    "is not a date",
                    context.column().form() == null
                            ? "Correct the value, or give its spelling with "
                                    + context.column().asOption("date:PATTERN") + "."
                            : "Correct the value.");
        }
        if (Dates.lacksCentury(text, iso)) {
            context.warnOnce(Warning.TWO_DIGIT_YEAR, line, text, SHORT_YEAR);
        }
        return iso;
    }
}
