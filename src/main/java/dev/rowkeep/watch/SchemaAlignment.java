package dev.rowkeep.watch;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Gives the older copy of a database the tables and columns of the newer one. A diff covers only what both sides have,
 * and would miss the rows of a new table and the values in a new column.
 *
 * <p>What SQLite refuses stays out of the comparison of rows. Its change of schema has been reported.
 */
final class SchemaAlignment {
    private SchemaAlignment() {}

    static void align(Database older, Schema newer) {
        // Renaming then leaves views and triggers alone, so that a broken one is no obstacle.
        older.execute("PRAGMA legacy_alter_table = ON");
        older.execute("PRAGMA synchronous = OFF");

        List<Table> oldTables = tablesWithRows(Schema.read(older));
        List<Table> newTables = tablesWithRows(newer);
        List<Table> gone = new ArrayList<>(oldTables);
        gone.removeIf(table -> findNamesake(table, newTables).isPresent());
        for (Table table : newTables) {
            findNamesake(table, oldTables)
                    .ifPresentOrElse(old -> alignColumns(older, old, table), () -> addTable(older, table, gone));
        }
    }

    private static List<Table> tablesWithRows(Schema schema) {
        return schema.entries().stream()
                .filter(entry -> hasOwnRows(schema, entry))
                .map(schema::table)
                .toList();
    }

    private static boolean hasOwnRows(Schema schema, Schema.Entry entry) {
        return entry.findVirtual()
                .map(virtual -> schema.hasModule(entry)
                        && (virtual.isRTree()
                                || (virtual.isFullText()
                                        && virtual.findContentOption().isEmpty())))
                .orElse(entry.type() == Table.Type.TABLE && !entry.isInternal());
    }

    private static Optional<Table> findNamesake(Table table, List<Table> others) {
        return others.stream()
                .filter(other -> Sql.sameName(other.name(), table.name()))
                .findFirst();
    }

    /** A table with the columns of one that is gone is taken to be that one, renamed. Its name may need freeing. */
    private static void addTable(Database older, Table table, List<Table> gone) {
        older.tryExecute("DROP VIEW " + table.quoted());
        older.tryExecute("DROP INDEX " + table.quoted());
        for (Table old : gone) {
            if (old.columnNames().equals(table.columnNames())
                    && older.tryExecute("ALTER TABLE " + old.quoted() + " RENAME TO " + Sql.quote(table.name()))) {
                gone.remove(old);
                return;
            }
        }
        older.tryExecute("CREATE TABLE " + table.quoted() + " (" + Sql.quoteAll(table.columnNames()) + ")");
    }

    /** A column in the place of one that is gone is taken to be that one, renamed. */
    private static void alignColumns(Database older, Table old, Table table) {
        String alter = "ALTER TABLE " + old.quoted();
        for (Column column : table.writableColumns()) {
            if (old.findColumn(column.name()).isPresent()) {
                continue;
            }
            Optional<Column> replaced = old.columns().stream()
                    .filter(other -> other.position() == column.position()
                            && table.findColumn(other.name()).isEmpty())
                    .findFirst();
            if (replaced.isPresent()
                    && older.tryExecute(
                            alter + " RENAME COLUMN " + replaced.get().quoted() + " TO " + column.quoted())) {
                continue;
            }
            String type =
                    old.strict() ? column.declaredType() : column.affinity().declaration();
            String add = alter + " ADD COLUMN " + column.quoted() + " " + type;
            // With the default, the rows that were already there do not count as updated.
            if (column.defaultSql() == null || !older.tryExecute(add + " DEFAULT (" + column.defaultSql() + ")")) {
                older.tryExecute(add);
            }
        }
    }
}
