package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.room.RoomWarning;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;

/** Gives the database the tables and columns that only the source has. */
record SchemaCopy(Database database, Database source, Notices notices) {

    /** Creates the tables with their indexes. A database that had no table also gets the source's versions. */
    void createTables(List<Schema.Entry> tables, boolean isNewDatabase) {
        for (Schema.Entry table : tables) {
            RoomWarning.schemaChanged(database, "creating the table " + table.name(), notices);
            createTable(table);
        }
        if (isNewDatabase) {
            for (String pragma : List.of("user_version", "application_id")) {
                database.execute("PRAGMA main." + pragma + " = " + source.integer("PRAGMA main." + pragma));
            }
        }
        record Omitted(String description, String table) {}
        String sql = "SELECT type || ' ' || name, tbl_name FROM main.sqlite_master WHERE type IN ('trigger', 'view')";
        List<String> notCopied = source.list(sql, row -> new Omitted(row.text(0), row.text(1))).stream()
                .filter(each ->
                        isNewDatabase || tables.stream().anyMatch(table -> Sql.sameName(table.name(), each.table())))
                .map(Omitted::description)
                .toList();
        if (!notCopied.isEmpty()) {
            notices.warn(
                    Warning.SCHEMA_NOT_COPIED,
                    "--create copies tables and indexes, but not the " + String.join(", ", notCopied));
        }
    }

    /** Raises the table's AUTOINCREMENT counter to the source's. */
    void copyCounter(Table table) {
        if (table.hasAutoincrement()) {
            Value name = Value.of(table.name());
            String highest = "SELECT max(seq) FROM main.sqlite_sequence WHERE name = ?";
            long counter = source.integer(highest, name);
            if (counter > database.integer(highest, name)) {
                database.execute("DELETE FROM main.sqlite_sequence WHERE name = ?", name);
                database.execute("INSERT INTO main.sqlite_sequence VALUES (?, ?)", name, Value.of(counter));
            }
        }
    }

    private void createTable(Schema.Entry table) {
        List<String> indexes = source.texts(
                "SELECT sql FROM main.sqlite_master WHERE type = 'index' AND tbl_name = ? COLLATE NOCASE"
                        + " AND sql NOTNULL ORDER BY rowid",
                Value.of(table.name()));
        try {
            database.execute(table.sql());
            indexes.forEach(database::execute);
        } catch (SqliteFailure failure) {
            failure.require(SqliteFailure.Code.SQL);
            throw Failure.usage(
                            "cannot copy the table " + table.name() + " to " + database.name() + ": "
                                    + failure.detail(),
                            "Create it yourself, or name the other tables with --table.")
                    .causedBy(failure);
        }
    }

    /** Applies {@code --extra-columns}, and returns the names of the columns that it added or ignored. */
    List<String> addColumns(SharedTable table, ColumnRules.Extra choice) {
        for (Column column : table.source().writableColumns()) {
            if (table.findColumn(column.name()).filter(Column::isGenerated).isPresent()) {
                notices.warn(
                        Warning.GENERATED_COLUMN,
                        table.name() + "." + column.name() + " is generated in " + database.name()
                                + ", so its values in " + source.name() + " are left out");
            }
        }
        List<Column> extra = table.source().writableColumns().stream()
                .filter(column -> table.findColumn(column.name()).isEmpty())
                .toList();
        List<String> names = Column.names(extra);
        if (extra.isEmpty() || choice == ColumnRules.Extra.IGNORE) {
            return names;
        }
        if (choice == ColumnRules.Extra.FAIL || table.stored().type() != Table.Type.TABLE) {
            throw Failure.usage(
                    table.name() + " has " + (extra.size() == 1 ? "a column" : "columns") + " in " + source.name()
                            + " that it lacks in " + database.name() + ": " + String.join(", ", names),
                    choice == ColumnRules.Extra.FAIL
                            ? "Choose --extra-columns add or --extra-columns ignore."
                            : "A virtual table cannot get more. Choose --extra-columns ignore.");
        }
        RoomWarning.schemaChanged(database, "adding columns to " + table.name(), notices);
        for (Column column : extra) {
            database.execute("ALTER TABLE " + table.stored().quoted() + " ADD COLUMN " + column.quoted() + " "
                    + typeFor(column, table));
        }
        return names;
    }

    /** The type as the source spells it, since without its quotes it could be read as a constraint. */
    private static String typeFor(Column column, SharedTable table) {
        if (table.source().type() == Table.Type.TABLE
                && table.source().strict() == table.stored().strict()) {
            return table.source().definitionOf(column).type().text();
        }
        // A STRICT table knows few types, and ANY means another affinity outside one.
        boolean takesAnything = column.affinity() == Affinity.NONE || column.affinity() == Affinity.NUMERIC;
        return table.stored().strict() && takesAnything
                ? "ANY"
                : column.affinity().declaration();
    }
}
