package dev.rowkeep.input.cell;

import dev.rowkeep.input.Place;
import dev.rowkeep.schema.Column;
import java.util.HashSet;
import java.util.Set;

/** One column of one input: what the readers of its cells have in common. */
final class Site {
    private final Reading reading;
    private final Column column;
    private final Lookahead lookahead;
    private final Set<String> warned = new HashSet<>();

    Site(Reading reading, Column column, Lookahead lookahead) {
        this.lookahead = lookahead;
        this.reading = reading;
        this.column = column;
    }

    Column column() {
        return column;
    }

    Lookahead lookahead() {
        return lookahead;
    }

    Reading reading() {
        return reading;
    }

    String describe(long line) {
        return new Place(reading.inputName(), line) + ", column " + column.name();
    }

    /** Warns about the first value of the column to which the remark applies. */
    void warnOnce(long line, String text, String remark) {
        if (warned.add(remark)) {
            reading.notices().warn(describe(line) + ": " + Place.excerpt(text) + " " + remark);
        }
    }
}
