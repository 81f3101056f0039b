package dev.rowkeep.input.csv;

import dev.rowkeep.input.cell.CellReader;
import dev.rowkeep.input.cell.Preview;
import dev.rowkeep.input.csv.split.CsvRecord;
import java.util.List;

/** Shows the cells of a CSV input to their columns ahead of time. */
record CsvPreview(Body body, List<Placement> placements, List<CellReader> readers) implements Preview {
    @Override
    public boolean showNextRow() {
        CsvRecord record = body.next();
        if (record == null) {
            return false;
        }
        for (Placement placement : placements) {
            if (placement.index() < record.cells().size()) {
                readers.get(placement.column().position())
                        .preview(record.cells().get(placement.index()), record.line());
            }
        }
        return true;
    }

    @Override
    public boolean arrivesSoon() {
        return body.arrivesSoon();
    }
}
