package dev.rowkeep.alter;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.SqlEditor;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rebuilds a table with a primary key, by the twelve steps of https://sqlite.org/lang_altertable.html#otheralter. */
final class TableRebuild {
    /**
     * With foreign keys on, DROP TABLE would delete the children. In legacy mode, RENAME leaves views and triggers
     * alone, where it would otherwise fail on each that names the dropped table.
     */
    static final List<String> BEFORE = List.of("PRAGMA foreign_keys = OFF", "PRAGMA legacy_alter_table = ON");

    private static final List<String> AFTER = List.of("PRAGMA legacy_alter_table = OFF", "PRAGMA foreign_keys = ON");

    private final Database database;
    private final Table table;
    private final List<Column> key;
    private final String newName;
    private final String rowid;
    private final List<String> statements = new ArrayList<>();

    /** The copy has the new name until the original is dropped. */
    TableRebuild(Database database, Table table, List<Column> key, String newName) {
        this.database = database;
        this.table = table;
        this.key = key;
        this.newName = newName;
        this.rowid = table.findRowidSql()
                .orElseThrow(() -> Failure.usage(
                        "the rowids of " + table.name()
                                + " cannot be kept, since it has columns named rowid, _rowid_ and oid",
                        "Rename one of them first, or use --unique."));
    }

    /** How many rows would get another rowid. Fails if the key would become the rowid and holds other than integers. */
    long countRenumbered() {
        if (!becomesRowid(key)) {
            return 0;
        }
        String column = key.get(0).quoted();
        String notIntegers = "SELECT " + rowid + ", " + column + " FROM " + table.quoted() + " WHERE typeof(" + column
                + ") <> 'integer'";
        database.findFirst(notIntegers, row -> row.value(1).literal() + " at rowid " + row.integer(0))
                .ifPresent(notInteger -> {
                    throw Failure.conflict(
                            key.get(0).name() + " holds " + notInteger
                                    + ", but an INTEGER PRIMARY KEY takes only integers",
                            "Correct such values, or use --unique. Nothing was changed.");
                });
        return database.integer("SELECT count(*) FROM " + table.quoted() + " WHERE " + column + " <> " + rowid);
    }

    /** Runs inside a transaction, and returns a script that does the same. */
    List<String> run(boolean renumbers, Notices notices) {
        requireValidDefinitions();
        OrphanCheck orphans = new OrphanCheck(
                database,
                foreignKey ->
                        foreignKey.refersTo(table.name()) || foreignKey.child().equals(table.name()));
        List<String> dependents = table.readDependentsSql(database);
        execute(definitionWithKey());
        copyRows();
        verifyRows();
        table.moveRecordsSql(database, table.name(), newName).forEach(this::execute);
        execute("DROP TABLE " + Sql.quote(table.name()));
        rename();
        dependents.forEach(this::execute);
        table.moveRecordsSql(database, newName, table.name()).forEach(this::execute);
        if (renumbers) {
            Schema.read(database).fullTextRebuildsFor(table).forEach(this::execute);
        }
        orphans.verify("the rebuild", "Nothing was changed. `rowkeep keys-check` shows the foreign keys.", notices);
        return Stream.of(BEFORE, List.of("BEGIN IMMEDIATE"), statements, List.of("COMMIT"), AFTER)
                .flatMap(List::stream)
                .toList();
    }

    /** SQL reaches SQLite as a Java string, so other bytes in a default, a CHECK or a trigger would be altered. */
    private void requireValidDefinitions() {
        List<Value> definitions = database.list(
                "SELECT sql FROM main.sqlite_master WHERE tbl_name = ? COLLATE NOCASE",
                row -> row.value(0),
                Value.of(table.name()));
        if (definitions.stream().anyMatch(sql -> sql instanceof Value.Text text && !text.isValid())) {
            throw Failure.usage(
                    "the SQL that defines " + table.name() + " is not valid UTF-8, so a rebuild would alter it",
                    "Use --unique, which needs no rebuild.");
        }
    }

    /**
     * RENAME compiles the whole schema, and so fails on an unknown collation or function in any other table. Under
     * writable_schema it passes over those.
     */
    private void rename() {
        String sql = "ALTER TABLE " + Sql.quote(newName) + " RENAME TO " + Sql.quote(table.name());
        try {
            database.execute(sql);
            statements.add(sql);
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            List.of("PRAGMA writable_schema = ON", sql, "PRAGMA writable_schema = OFF")
                    .forEach(this::execute);
        }
    }

    private void copyRows() {
        String columns = (becomesRowid(key) ? "" : rowid + ", ") + Column.quoteAll(table.writableColumns());
        // OR ABORT overrides the table's own conflict clauses, which could drop or alter rows.
        execute("INSERT OR ABORT INTO " + Sql.quote(newName) + " (" + columns + ")\n  SELECT " + columns + " FROM "
                + Sql.quote(table.name()));
    }

    private void verifyRows() {
        String copy = "main." + Sql.quote(newName);
        String expectedRowid = becomesRowid(key) ? key.get(0).quoted() : rowid;
        long rows = database.integer("SELECT count(*) FROM " + table.quoted());
        long inPlace = database.integer("SELECT count(*) FROM " + table.quoted() + " o CROSS JOIN " + copy + " n ON n."
                + rowid + " = o." + expectedRowid
                + key.stream()
                        .map(column -> " AND +n." + column.quoted() + " = o." + column.quoted() + " COLLATE BINARY")
                        .collect(joining()));
        if (inPlace != rows || database.integer("SELECT count(*) FROM " + copy) != rows) {
            throw Failure.database(
                    "only " + inPlace + " of the " + rows + " rows of " + table.name() + " were copied intact",
                    "Nothing was changed. Check the file with `rowkeep pragma DB integrity_check`.");
        }
    }

    private void execute(String sql) {
        statements.add(sql);
        try {
            database.execute(sql);
        } catch (SqliteFailure failure) {
            String advice = switch (failure.kind()) {
                case CONFLICT ->
                    "Nothing was changed. Stored rows break the table's own constraints: correct them first.";
                case USAGE -> "Nothing was changed. Use --unique, which needs no rebuild.";
                default -> failure.advice();
            };
            throw new Failure(failure.kind(), "cannot rebuild " + table.name() + ": " + failure.detail(), advice)
                    .causedBy(failure);
        }
    }

    /** The copy's definition. The key's columns become NOT NULL, since SQLite's primary keys would otherwise let NULLs in. */
    private String definitionWithKey() {
        Clause create = Clause.of(table.sql());
        List<Clause> columns = create.columnDefinitions();
        if (!create.has(0, "CREATE", "TABLE")
                || !create.has(3, "(")
                || columns.size() != table.columns().size()) {
            throw Failure.usage(
                    "the definition of " + table.name() + " has a form that rowkeep cannot rewrite with certainty",
                    "Use --unique, which needs no rebuild, or rebuild the table in a script for `rowkeep exec`.");
        }
        SqlEditor editor = new SqlEditor(table.sql()).replace(create.tokens().get(2), Sql.quote(newName));
        unqualify(create.tokens(), table, editor);
        for (Column column : key) {
            int end = columns.get(column.position()).end();
            if (!column.notNull() && !becomesRowid(key)) {
                editor.replace(end, end, " NOT NULL");
            }
        }
        return addConstraint(create, key, editor).edited();
    }

    /** See https://sqlite.org/lang_createtable.html#rowid. */
    private static boolean becomesRowid(List<Column> key) {
        return key.size() == 1 && key.get(0).declaredType().equalsIgnoreCase("INTEGER");
    }

    /** A CHECK may put the table's name before a column's, and a legacy RENAME would not follow that. */
    private static void unqualify(List<Token> tokens, Table table, SqlEditor editor) {
        for (int i = 3; i + 3 < tokens.size(); i++) {
            Token column = tokens.get(i + 2);
            if (Sql.sameName(tokens.get(i).unquoted(), table.name())
                    && tokens.get(i + 1).is(".")
                    && !tokens.get(i + 3).is(".")
                    && table.findColumn(column.unquoted()).isPresent()) {
                Token first = tokens.get(tokens.get(i - 1).is(".") ? i - 2 : i);
                editor.replace(first.start(), column.end(), Sql.quote(column.unquoted()));
            }
        }
    }

    /** The constraint goes last, so that the indexes of the other constraints keep their names. */
    private static SqlEditor addConstraint(Clause create, List<Column> key, SqlEditor editor) {
        List<Clause> items = create.items();
        Clause last = items.get(items.size() - 1);
        String source = create.source();
        String lineStart = source.substring(
                source.lastIndexOf('\n', last.tokens().get(0).start()) + 1,
                last.tokens().get(0).start());
        String gap = lineStart.isBlank() ? (source.contains("\r\n") ? "\r\n" : "\n") + lineStart : " ";
        return editor.replace(last.end(), last.end(), "," + gap + "PRIMARY KEY (" + Column.quoteAll(key) + ")");
    }
}
