package dev.rowkeep.input.csv;

import dev.rowkeep.input.Place;
import dev.rowkeep.input.csv.split.CsvRecord;
import dev.rowkeep.input.csv.split.CsvRecords;
import dev.rowkeep.input.text.Source;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over the rows below the header. It passes over blank ones, and marks those of the wrong shape as damaged. */
final class Body {
    private final CsvRecords records;
    private final boolean pad;
    private final boolean hasHeader;
    private final int width;
    private final int leastWidth;
    private final int[] unnamed;

    Body(Source source, FileLayout layout, boolean pad) {
        this.pad = pad;
        List<String> names = layout.names();
        records = layout.open(source);
        hasHeader = layout.headerLine() > 0;
        width = names.size();
        unnamed = IntStream.range(0, width).filter(i -> names.get(i).isEmpty()).toArray();
        leastWidth = IntStream.range(0, width)
                        .filter(i -> !names.get(i).isEmpty())
                        .max()
                        .orElse(0)
                + 1;
    }

    /** The next row, or null at the end. */
    @Nullable
    CsvRecord next() {
        CsvRecord record = records.next();
        // In a file of one column, "" is the only way to write an empty cell.
        while (record != null && record.blank() && !(width == 1 && record.quoted())) {
            record = records.next();
        }
        if (record == null || record.damage() != null) {
            return record;
        }
        String damage = damageOf(record);
        return damage == null ? record : CsvRecord.damaged(record.line(), damage);
    }

    /** The text of the last row. */
    String original() {
        return records.original();
    }

    boolean arrivesSoon() {
        return records.arrivesSoon();
    }

    double share() {
        return records.share();
    }

    private @Nullable String damageOf(CsvRecord record) {
        if (record.width() > width || (record.width() < leastWidth && !pad)) {
            String span = record.lastLine() > record.line() ? ", which runs to line " + record.lastLine() + "," : "";
            return "the row" + span + " has " + record.width() + (record.width() == 1 ? " cell" : " cells")
                    + (hasHeader ? ", but the header has " : ", but should have ") + leastWidth
                    + (record.width() < leastWidth ? "; --pad accepts short rows" : "");
        }
        for (int index : unnamed) {
            if (index < record.width() && !record.cells().get(index).isBlank()) {
                return "cell " + (index + 1) + " holds "
                        + Place.excerpt(record.cells().get(index)) + ", but its column has no name";
            }
        }
        return null;
    }
}
