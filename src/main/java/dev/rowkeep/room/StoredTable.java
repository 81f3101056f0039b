package dev.rowkeep.room;

import dev.rowkeep.room.RoomSchema.Field;
import dev.rowkeep.room.RoomSchema.ForeignKey;
import dev.rowkeep.room.RoomSchema.Index;
import dev.rowkeep.schema.Clause;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A table as Room's validation reads it. That differs from {@code schema.Table}: Room sees no generated column, no
 * implied parent column and no constraint's index, and takes defaults as SQLite prints them.
 */
record StoredTable(Database database, String name) {
    private static final Pattern FTS_OPTION =
            Pattern.compile("(tokenize|content|prefix|order|notindexed|languageid|matchinfo|compress|uncompress"
                    + "|content_rowid|columnsize|detail)=");

    /** Empty if there is no such table. */
    List<Field> columns() {
        try {
            return database.list(
                    "SELECT name, type, \"notnull\", pk, dflt_value FROM pragma_table_info(?, 'main')",
                    row -> new Field(
                            row.text(0),
                            row.text(1),
                            row.isTrue(2),
                            row.integer(3),
                            row.findText(4).orElse(null)),
                    Value.of(name));
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            // Android has FTS tokenizers that this SQLite lacks, such as icu. The definition still names the columns.
            return arguments(sql()).stream()
                    .filter(argument -> !argument.has(1, "=") && !argument.has(0, "tokenize"))
                    .map(argument -> new Field(argument.tokens().get(0).unquoted(), "", false, 0, null))
                    .toList();
        }
    }

    List<ForeignKey> foreignKeys() {
        String list = " FROM pragma_foreign_key_list(?, 'main') WHERE ";
        return database.list(
                "SELECT id, \"table\", on_update, on_delete" + list + "seq = 0 ORDER BY id DESC",
                row -> new ForeignKey(
                        texts("SELECT \"from\"" + list + "id = " + row.integer(0) + " ORDER BY seq", name),
                        row.text(1),
                        texts(
                                "SELECT \"to\"" + list + "id = " + row.integer(0) + " AND \"to\" NOTNULL ORDER BY seq",
                                name),
                        row.text(2),
                        row.text(3)),
                Value.of(name));
    }

    /** Like Room, this leaves out expressions, and counts the key columns that a WITHOUT ROWID table's indexes end in. */
    List<Index> indexes() {
        String terms = " FROM pragma_index_xinfo(?, 'main') WHERE cid >= 0 ORDER BY seqno";
        return database.list(
                "SELECT name, \"unique\" FROM pragma_index_list(?, 'main') WHERE origin = 'c'",
                row -> new Index(
                        row.text(0),
                        row.isTrue(1),
                        texts("SELECT name" + terms, row.text(0)),
                        texts("SELECT iif(\"desc\", 'DESC', 'ASC')" + terms, row.text(0)),
                        ""),
                Value.of(name));
    }

    String sql() {
        return database.text("SELECT sql FROM main.sqlite_master WHERE type = 'table' AND name = ?", Value.of(name));
    }

    /** The options in CREATE VIRTUAL TABLE that Room compares, each as its exact text. */
    static List<String> ftsOptions(String sql) {
        return arguments(sql).stream()
                .map(Clause::text)
                .filter(text -> FTS_OPTION.matcher(text).lookingAt())
                .toList();
    }

    private static List<Clause> arguments(String sql) {
        Clause create = Clause.of(sql);
        return create.tokens().isEmpty()
                ? List.of()
                : create.items().stream()
                        .filter(item -> !item.tokens().isEmpty())
                        .toList();
    }

    private List<String> texts(String sql, String argument) {
        return database.texts(sql, Value.of(argument));
    }
}
