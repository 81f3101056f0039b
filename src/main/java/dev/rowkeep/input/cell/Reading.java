package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The reading of one input's cells.
 *
 * @param pointMayGroup whether the input looks as if it came from where 1.234 is over a thousand
 */
public record Reading(String inputName, CellRules rules, boolean pointMayGroup, Notices notices) {
    /**
     * A reader for each column of the table, by its position.
     *
     * @param preview starts a second pass that feeds these readers, if one should be needed
     */
    public List<CellReader> readers(Table table, List<Column> keyColumns, Function<List<CellReader>, Preview> preview) {
        List<CellReader> readers = new ArrayList<>();
        Lookahead lookahead = new Lookahead(() -> preview.apply(readers));
        for (Column column : table.columns()) {
            boolean key = keyColumns.stream().anyMatch(keyColumn -> keyColumn.position() == column.position());
            readers.add(new CellReader(new Site(this, column, lookahead), Fit.of(table, column), key));
        }
        return readers;
    }
}
