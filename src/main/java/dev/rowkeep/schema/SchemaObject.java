package dev.rowkeep.schema;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;

/**
 * A row of sqlite_master, for making the object again in another database.
 *
 * @param type table, index, view or trigger
 * @param table the table or view that it belongs to, which may be itself
 */
public record SchemaObject(String type, String name, String table, String sql) {
    /** In the order of creation, without the indexes that constraints make. */
    public static List<SchemaObject> readAll(Database database) {
        return database.list(
                "SELECT type, name, tbl_name, sql FROM main.sqlite_master WHERE sql IS NOT NULL ORDER BY rowid",
                SchemaObject::read);
    }

    private static SchemaObject read(Cursor row) {
        return new SchemaObject(row.text(0), row.text(1), row.text(2), row.text(3));
    }

    public boolean isTable() {
        return type.equals("table");
    }

    public boolean isVirtual() {
        return isTable() && Token.stream(sql).limit(2).anyMatch(token -> token.is("VIRTUAL"));
    }

    /** Whether it is one of SQLite's own, which no statement may create. */
    public boolean isInternal() {
        return Sql.fold(name).startsWith("sqlite_");
    }

    /** The statement without any comment at its end, which would swallow a semicolon. */
    public String createSql() {
        return Token.stream(sql)
                .reduce((earlier, later) -> later)
                .map(last -> sql.substring(0, last.start() + last.text().length()))
                .orElse(sql);
    }

    /**
     * The statements that enter a virtual table in the schema, unless its name is taken. Unlike CREATE VIRTUAL TABLE
     * they need no module or tokenizer, and leave the shadow tables to the caller.
     */
    public List<String> registerSql() {
        return List.of(
                "PRAGMA writable_schema=ON",
                ("INSERT INTO sqlite_master (type, name, tbl_name, rootpage, sql) SELECT 'table', %1$s, %1$s, 0, %2$s"
                                + " WHERE NOT EXISTS (SELECT 1 FROM sqlite_master WHERE name = %1$s COLLATE NOCASE)")
                        .formatted(Value.of(name).literal(), Value.of(sql).literal()),
                "PRAGMA writable_schema=RESET");
    }
}
