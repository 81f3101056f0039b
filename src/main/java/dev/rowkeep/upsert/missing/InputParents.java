package dev.rowkeep.upsert.missing;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.parents.CellResolver;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The values that the input has in the columns of {@code --delete-within}, in a temporary table.
 *
 * <p>They come from a further pass over the input. The rows that were written would not do: an empty list has none, and a
 * skipped row may be stored under another parent.
 */
final class InputParents {
    private final Database database;
    private final Table table;
    private final List<Column> columns;
    private final String given;

    /** How many rows each parent had before the run. */
    private final String counts;

    /**
     * Call this before the run's first write.
     *
     * @param where the clause for {@code --delete-where}, or nothing
     */
    InputParents(WrittenTable target, List<String> names, String where) {
        database = target.database();
        table = target.table();
        columns = table.columns(names);
        String places = Sql.join(columns.size(), i -> "p" + i, ", ");
        given = database.createTemporaryTable("parents", "(" + places + ")");
        counts = database.createTemporaryTable("children", "(" + places + ", n)");
        database.execute("INSERT INTO " + counts + " SELECT " + quotedColumns() + ", count(*) FROM " + table.quoted()
                + where + " GROUP BY " + quotedColumns());
    }

    /**
     * Call this once all rows are read.
     *
     * @param resolver replaces cells as the upsert did, for {@code --lookup} and {@code --normalize}
     */
    void read(RowSource source, CellResolver resolver, boolean hasRows) {
        Set<Column> absent = new LinkedHashSet<>(columns);
        source.forEachParent(columns, row -> {
            absent.removeIf(column -> row.cell(column) != null);
            try {
                add(resolver.resolve(row), new ArrayList<>());
            } catch (RowConflict unclearParent) {
                return; // Nothing is deleted under a name that several parents have.
            }
        });
        if (hasRows && !absent.isEmpty()) {
            throw Failure.usage(
                    "--delete-within names " + absent.iterator().next().name() + ", which the input does not give",
                    "Fill that column with --map or --set.");
        }
    }

    /** The condition that a stored row belongs to one of these parents. */
    String condition() {
        return "(" + quotedColumns() + ") IN " + given;
    }

    long countStoredBefore() {
        String parent = Sql.join(
                columns.size(),
                i -> "p" + i + " COLLATE " + Sql.quote(columns.get(i).collation()),
                ", ");
        return database.integer("SELECT coalesce(sum(n), 0) FROM " + counts + " WHERE (" + parent + ") IN " + given);
    }

    /** Adds each stored form that the row's further cells may have, after the values that are chosen already. */
    private void add(Row row, List<Value> chosen) {
        if (chosen.size() == columns.size()) {
            database.statement("INSERT INTO " + given + " VALUES (" + Sql.parameters(columns.size()) + ")")
                    .update(chosen.toArray(Value[]::new));
            return;
        }
        Cell cell = row.cell(columns.get(chosen.size()));
        if (cell == null || cell.error() != null || cell.value().isNull()) {
            return;
        }
        for (int i = -1; i < cell.alternatives().size(); i++) {
            chosen.add(i < 0 ? cell.value() : cell.alternatives().get(i));
            add(row, chosen);
            chosen.remove(chosen.size() - 1);
        }
    }

    private String quotedColumns() {
        return Column.quoteAll(columns);
    }
}
