package dev.rowkeep.alter.recover;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Fills one table of the new database with the readable rows of its damaged original. */
final class TableCopy {
    private final Database target;
    private final Table table;
    private final DamagedTable source;
    private final boolean addsRowid;
    private final String insert;
    private final List<RecoveryReport.RefusedRow> refused = new ArrayList<>();
    private final Set<List<Value>> refusedKeys = new HashSet<>();
    private long saved;

    TableCopy(Database damaged, Database target, Table table) {
        this.target = target;
        this.table = table;
        source = DamagedTable.of(damaged, target, table);
        addsRowid = table.findImplicitRowid().isPresent();
        List<Column> columns = Stream.concat(table.findImplicitRowid().stream(), table.writableColumns().stream())
                .toList();
        // OR ABORT overrules a constraint's own ON CONFLICT, which would drop a row in silence.
        insert = "INSERT OR ABORT INTO " + table.quoted() + " (" + Column.quoteAll(columns) + ") VALUES ("
                + Sql.parameters(columns.size()) + ")";
    }

    RecoveryReport.TableResult run(LostPageCheck lostPages) {
        List<Gap> gaps = new TableSalvage(source, lostPages, this::add).run();
        List<String> keyColumns = source.hasRowid() ? List.of() : Column.names(table.primaryKeyColumns());
        return new RecoveryReport.TableResult(table.name(), saved, keyColumns, gaps, refusedKeys.size(), refused);
    }

    private boolean add(List<Value> key, Value[] row) {
        try {
            target.statement(insert)
                    .execute(
                            addsRowid
                                    ? Stream.concat(key.stream(), Stream.of(row))
                                            .toArray(Value[]::new)
                                    : row);
            saved++;
            return true;
        } catch (SqliteFailure failure) {
            // An expression in a CHECK or a generated column may fail on a garbled value too.
            if (failure.kind() != Failure.Kind.CONFLICT && failure.code() != SqliteFailure.Code.SQL) {
                throw failure;
            }
            boolean isNew = !isSaved(key) && refusedKeys.add(key);
            if (isNew && refused.size() < RecoveryReport.MOST_LISTED) {
                refused.add(new RecoveryReport.RefusedRow(key, byColumn(row), failure.detail()));
            }
            return isNew;
        }
    }

    private boolean isSaved(List<Value> key) {
        return target.statement("SELECT 1 FROM " + table.quoted() + " WHERE " + source.keyEquals())
                .hasRow(key.toArray(Value[]::new));
    }

    private Map<String, Value> byColumn(Value[] row) {
        Map<String, Value> values = new LinkedHashMap<>();
        List<Column> columns = table.writableColumns();
        for (int i = 0; i < row.length; i++) {
            values.put(columns.get(i).name(), row[i]);
        }
        return values;
    }
}
