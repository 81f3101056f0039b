package dev.rowkeep.input.cell;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.sqlite.Value;
import org.jspecify.annotations.Nullable;

/** Reads the dates of one column. */
final class DateReader {
    private final Site site;
    private final Convention<DateOrder> order;

    DateReader(Site site) {
        this.site = site;
        order = new Convention<>(
                site,
                site.reading().rules().dateOrder(),
                "the order of day and month",
                "--date-order dmy or --date-order mdy");
    }

    void preview(String text, long line) {
        if (!order.isSettled() && !Dates.isIsoDate(text)) {
            order.learn(Dates.readings(Spaces.strip(text)), text, line);
        }
    }

    Cell read(String text, long line) {
        String bare = Spaces.strip(text);
        Value typed = Value.of(text);
        String iso = Dates.isIsoDate(bare) || Dates.isOtherIso(bare) ? bare : respell(bare, line);
        if (iso == null) {
            return new Cell(
                    typed,
                    null,
                    Place.excerpt(text) + " is not a date"
                            + (Dates.readings(bare).any() == null ? "" : " in the order that --date-order names"));
        }
        if (Dates.isIsoDate(iso) && !Dates.exists(iso)) {
            site.warnOnce(line, text, "is stored as it is, though the calendar has no such day");
        }
        return iso.equals(text) ? Cell.of(typed) : new Cell(Value.of(iso), typed, null);
    }

    private @Nullable String respell(String text, long line) {
        String iso = order.resolve(Dates.readings(text), text, line);
        if (iso != null && Dates.lacksCentury(text, iso)) {
            site.warnOnce(line, text, "is taken to end in a two-digit year, between 1969 and 2068");
        }
        return iso;
    }
}
