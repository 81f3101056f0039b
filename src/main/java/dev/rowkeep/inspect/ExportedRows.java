package dev.rowkeep.inspect;

import static java.util.stream.Collectors.toSet;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The rows of a table or a query, not yet read.
 *
 * @param textColumns the columns that are declared as text
 * @param keyColumns the columns by which an import would find the rows again
 * @param reading passes all rows to a sink, and ends it
 */
public record ExportedRows(String name, Set<String> textColumns, Set<String> keyColumns, Consumer<RowSink> reading) {
    public static ExportedRows of(Database database, Query query, Notices notices) {
        return new ExportedRows("query", Set.of(), Set.of(), sink -> query.run(database, sink, notices));
    }

    public static ExportedRows of(Database database, Table table) {
        List<Column> columns = new ArrayList<>(table.columns());
        table.findRowidKey(database).ifPresent(rowid -> columns.add(0, rowid));
        String sql = "SELECT "
                + Sql.join(columns, column -> "t." + column.quoted() + " AS " + column.quoted(), ", ")
                + " FROM " + table.quoted() + " AS t NOT INDEXED";
        return new ExportedRows(
                table.name(),
                names(columns.stream().filter(column -> column.affinity() == Affinity.TEXT)),
                names(table.identifyingKeys().stream().flatMap(key -> key.columns().stream())),
                sink -> {
                    try (Cursor rows = database.query(sql)) {
                        sink.takeAll(rows);
                    }
                    sink.end();
                });
    }

    /** Passes all rows to the sink, and returns their number. */
    public long writeTo(RowSink sink) {
        CountingSink counting = new CountingSink(sink);
        reading.accept(counting);
        return counting.rows;
    }

    private static Set<String> names(Stream<Column> columns) {
        return columns.map(Column::name).collect(toSet());
    }

    private static final class CountingSink implements RowSink {
        private final RowSink sink;
        private long rows;

        CountingSink(RowSink sink) {
            this.sink = sink;
        }

        @Override
        public void begin(List<String> columns) {
            sink.begin(columns);
        }

        @Override
        public boolean accept(Value[] row) {
            rows++;
            return sink.accept(row);
        }

        @Override
        public void flush() {
            sink.flush();
        }

        @Override
        public void end() {
            sink.end();
        }
    }
}
