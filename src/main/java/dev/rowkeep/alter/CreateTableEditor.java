package dev.rowkeep.alter;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.SqlEditor;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;

/** Writes a primary key into the text of a CREATE TABLE statement, and keeps its comments and its layout. */
final class CreateTableEditor {

    private CreateTableEditor() {}

    /** The key's columns become NOT NULL, since SQLite's primary keys would otherwise let NULLs in. */
    static String write(Table table, List<Column> key, String newName) {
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
    static boolean becomesRowid(List<Column> key) {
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
