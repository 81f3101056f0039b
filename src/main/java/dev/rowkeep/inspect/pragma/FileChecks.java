package dev.rowkeep.inspect.pragma;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;

/** Runs the pragmas that check a whole file, as far as damage and missing collations or functions allow. */
final class FileChecks {
    private static final String OK = "ok";

    private FileChecks() {}

    /** The faults that integrity_check or quick_check finds, or "ok" alone. */
    static List<String> integrity(Database database, PragmaRequest request, Notices notices) {
        try {
            return faults(database, request.sql());
        } catch (SqliteFailure failure) {
            boolean namesTable = request.findArgument()
                    .filter(argument -> !argument.matches("\\d+"))
                    .isPresent();
            if (!failure.isLimitedToStatement() || namesTable) {
                throw failure;
            }
            return tableByTable(database, request.pragma().name(), notices);
        }
    }

    /** Streams the rows of foreign_key_check, one child table at a time. */
    static void foreignKeys(Database database, RowSink sink, Notices notices) {
        List<String> columns = List.of("table", "rowid", "parent", "fkid");
        sink.begin(columns);
        for (String table : Schema.read(database).foreignKeys().stream()
                .map(ForeignKey::child)
                .distinct()
                .toList()) {
            try (Cursor rows = database.query("PRAGMA main.foreign_key_check(" + Sql.quote(table) + ")")) {
                boolean wanted = true;
                while (wanted && rows.next()) {
                    wanted = sink.accept(rows.values(0, columns.size()));
                }
            } catch (SqliteFailure failure) {
                failure.require(SqliteFailure.Code.UNSUPPORTED);
                notices.warn(
                        Warning.CHECK_INCOMPLETE,
                        "foreign_key_check could not finish " + table + ": " + failure.detail());
            }
        }
        sink.flush();
        sink.end();
    }

    /** Checking sqlite_master also checks the free pages. See https://sqlite.org/pragma.html#pragma_integrity_check. */
    private static List<String> tableByTable(Database database, String pragma, Notices notices) {
        List<String> faults = new ArrayList<>();
        for (String table : database.texts(
                "SELECT 'sqlite_master' UNION ALL SELECT name FROM main.sqlite_master WHERE type = 'table'")) {
            try {
                faults.addAll(faults(database, "PRAGMA main." + pragma + "(" + Sql.quote(table) + ")"));
            } catch (SqliteFailure failure) {
                failure.requireLimitedToStatement();
                notices.warn(Warning.CHECK_INCOMPLETE, pragma + " leaves out " + table + ": " + failure.detail());
            }
        }
        faults.removeIf(OK::equals);
        return faults.isEmpty() ? List.of(OK) : faults;
    }

    /** Severe damage makes the check itself fail. What it found until then is still reported. */
    private static List<String> faults(Database database, String sql) {
        List<String> faults = new ArrayList<>();
        try (Cursor row = database.query(sql)) {
            while (row.next()) {
                faults.add(row.text(0));
            }
        } catch (SqliteFailure failure) {
            if (!failure.isDamage() || faults.isEmpty()) {
                throw failure;
            }
            faults.add("the check could go no further: " + failure.detail());
        }
        return faults;
    }
}
