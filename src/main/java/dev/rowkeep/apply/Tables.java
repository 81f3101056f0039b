package dev.rowkeep.apply;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The tables that the operations have named, each prepared once. */
final class Tables {
    /** A view has no address but the columns by which an operation names its rows. */
    private record Use(String table, boolean namesRowid, List<Column> viewKey) {}

    private final Database database;
    private final Schema schema;

    private final Notices notices;
    private final Map<String, Table> byTypedName = new HashMap<>();

    private final Map<Use, TableOperations> prepared = new HashMap<>();

    Tables(Database database, Schema schema, Notices notices) {

        this.database = database;
        this.schema = schema;
        this.notices = notices;
    }

    Table table(Operation operation) {
        return byTypedName.computeIfAbsent(operation.table(), schema::table);
    }

    TableOperations operations(Operation operation) {
        Table table = table(operation);

        boolean namesRowid = table.rowid() == Table.Rowid.IMPLICIT
                && (namesRowid(table, operation.where().keySet())
                        || namesRowid(table, operation.values().keySet()));
        List<Column> viewKey = table.type() == Table.Type.VIEW ? viewKey(table, operation) : List.of();
        return prepared.computeIfAbsent(new Use(table.name(), namesRowid, viewKey), use -> {
            Table shape =
                    namesRowid ? table.withRowidColumn(table.findRowidSql().orElseThrow()) : table;
            return new TableOperations(new WrittenTable(database, schema, shape, viewKey), notices);
        });
    }

    private static boolean namesRowid(Table table, Set<String> names) {
        for (String name : names) {
            if (table.isRowidName(name)) {
                return true;
            }
        }
        return false;
    }

    private static List<Column> viewKey(Table view, Operation operation) {
        if (operation.kind() == Operation.Kind.UPSERT || operation.kind() == Operation.Kind.INSERT) {
            return operation.key().stream().map(view::column).distinct().toList();
        }
        return operation.where().isEmpty() || operation.kind() == Operation.Kind.ASSERT
                ? view.columns()
                : operation.where().keySet().stream().map(view::column).toList();
    }
}
