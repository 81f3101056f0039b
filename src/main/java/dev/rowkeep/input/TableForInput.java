package dev.rowkeep.input;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table that an input is read for.
 *
 * @param database where to look at what the columns hold; null if there is nothing to look at
 * @param table null if it is yet to be created
 * @param key the names of the columns that {@code --key} lists, or none
 * @param lookups the columns whose cells are values of another table's column
 */
public record TableForInput(
        @Nullable Database database, @Nullable Table table, List<String> key, Map<Column, TableColumn> lookups) {
    public record TableColumn(Table table, Column column) {}

    public static TableForInput of(Database database, Table table, List<String> key) {
        return new TableForInput(database, table, key, Map.of());
    }

    public static TableForInput newTable(List<String> key) {
        return new TableForInput(null, null, key, Map.of());
    }

    public static TableForInput withoutDatabase(Table table, List<String> key) {
        return new TableForInput(null, table, key, Map.of());
    }

    /** Has the column's cells read as values of the parent's column. */
    public TableForInput withLookup(Column column, Table parent, Column parentColumn) {
        Map<Column, TableColumn> all = new HashMap<>(lookups);
        all.put(column, new TableColumn(parent, parentColumn));
        return new TableForInput(database, table, key, all);
    }

    public List<Column> columns() {
        return table == null ? List.of() : table.columns();
    }

    /** Whether the table exists and has no row. */
    public boolean isEmptyTable() {
        return database != null && table != null && database.integer("SELECT 1 FROM " + table.quoted()) == 0;
    }

    /** The existing columns that may choose a stored row. */
    public List<Column> keyColumns() {
        if (table == null) {
            return List.of();
        }
        Stream<Column> columns = key.isEmpty()
                ? table.identifyingKeys().stream().flatMap(unique -> unique.columns().stream())
                : key.stream().map(table::findColumn).flatMap(Optional::stream);
        return columns.distinct().toList();
    }

    /** The column whose type and stored values say how this one's cells are read: itself, unless it is looked up. */
    public TableColumn readAs(Column column) {
        return lookups.getOrDefault(column, new TableColumn(requireNonNull(table), column));
    }
}
