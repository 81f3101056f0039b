package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.FreeNames;
import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.SqlEditor;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Writes a script that gives a table another definition. It copies the rows out and back and never renames, so views and
 * other tables' foreign keys are not rewritten.
 */
final class RebuildScript {
    private static final String ROWS = "temp.\"saved rows\"";

    private static final List<String> ANDROID_FUNCTIONS = List.of("lower", "upper", "LIKE", "REGEXP");

    private RebuildScript() {}

    /** Offers a fix with a script, unless running that in the sqlite3 shell would change more than it is meant to. */
    static Fix offer(AuditedTable audited, Fix fix) {
        String advice = fix.advice();
        if (fix.commands().stream().flatMap(List::stream).anyMatch(word -> word.contains("\ufffd"))) {
            return audited.byHand(advice + " Its SQL is not valid UTF-8, so a printed script would alter it.");
        }
        boolean needsAndroid = audited.schema().findTable("android_metadata").isPresent()
                && audited.definitionsNamingIt("type IN ('table', 'index') AND sql NOTNULL").stream()
                        .flatMap(List::stream)
                        .anyMatch(token -> ANDROID_FUNCTIONS.stream().anyMatch(token::is));
        return needsAndroid
                ? audited.byHand(advice
                        + " Use `rowkeep migrate`, since the sqlite3 shell lacks Android's lower, upper and LIKE.")
                : fix;
    }

    static List<String> withoutConflictClauses(AuditedTable audited) {
        SqlEditor definition = new SqlEditor(audited.table().sql());
        List<Token> tokens = Token.split(audited.table().sql());
        for (int i = 1; i + 2 < tokens.size(); i++) {
            Token choice = tokens.get(i + 2);
            if (tokens.get(i).is("ON")
                    && tokens.get(i + 1).is("CONFLICT")
                    && !tokens.get(i - 1).is("NULL")
                    && (choice.is("REPLACE") || choice.is("IGNORE"))) {
                definition.replace(tokens.get(i - 1).end(), choice.end(), "");
            }
        }
        return script(audited, definition, audited.table().findImplicitRowid(), Column::name);
    }

    static List<String> withName(AuditedTable audited, Column column, String name) {
        Table table = audited.table();
        Token old = table.definitionOf(column).tokens().get(0);
        SqlEditor definition = new SqlEditor(table.sql()).replace(old, Sql.quote(name));
        return script(audited, definition, table.findImplicitRowid(), each -> each.equals(column) ? name : each.name());
    }

    static List<String> withRowidAlias(AuditedTable audited, Column column) {
        SqlEditor definition = new SqlEditor(audited.table().sql());
        Clause declared = audited.table().definitionOf(column);
        List<Token> tokens = declared.tokens();
        declared.find("PRIMARY", "KEY", "DESC")
                .ifPresent(i -> definition.replace(
                        tokens.get(i + 1).end(), tokens.get(i + 2).end(), ""));
        declareInteger(definition, declared);
        return script(audited, definition, Optional.empty(), Column::name);
    }

    static List<String> withIntegerType(AuditedTable audited, Column column) {
        SqlEditor definition = new SqlEditor(audited.table().sql());
        declareInteger(definition, audited.table().definitionOf(column));
        return script(audited, definition, audited.table().findImplicitRowid(), Column::name);
    }

    private static void declareInteger(SqlEditor definition, Clause column) {
        Clause type = column.type();
        if (type.tokens().isEmpty()) {
            definition.replace(column.tokens().get(0), column.tokens().get(0).text() + " INTEGER");
        } else {
            definition.replace(type.tokens().get(0).start(), type.end(), "INTEGER");
        }
    }

    private static List<String> script(
            AuditedTable audited, SqlEditor definition, Optional<Column> rowid, Function<Column, String> newName) {
        Table table = audited.table();

        // Rows with a NULL key are inserted last, so that the rowids they get cannot collide with stored keys.
        String order = table.findPrimaryKey()
                .map(key -> " ORDER BY " + ProposedKey.anyNull(key.columns()))
                .orElse("");
        List<String> statements = new ArrayList<>(List.of(
                "PRAGMA foreign_keys = OFF",
                "BEGIN IMMEDIATE",
                "CREATE TABLE " + ROWS + " AS SELECT " + columns(table, rowid, Column::name) + " FROM " + table.quoted()
                        + order));
        String aside = FreeNames.object(audited.database(), "saved " + table.name());
        statements.addAll(table.moveRecordsSql(audited.database(), table.name(), aside));
        statements.addAll(List.of("DROP TABLE " + table.quoted(), definition.edited()));
        statements.addAll(table.moveRecordsSql(audited.database(), aside, table.name()));
        statements.add("INSERT OR ROLLBACK INTO " + table.quoted() + " (" + columns(table, rowid, newName)
                + ") SELECT * FROM " + ROWS);
        // A stored definition may end in a comment, which would swallow the semicolon after it.
        table.readDependentsSql(audited.database())
                .forEach(sql -> statements.add(Clause.of(sql).text()));
        if (rowid.isEmpty() && table.rowid() == Table.Rowid.IMPLICIT) {
            statements.addAll(audited.schema().fullTextRebuildsFor(table));
        }
        statements.add("COMMIT;");
        return audited.commands().script(String.join(";\n", statements));
    }

    private static String columns(Table table, Optional<Column> rowid, Function<Column, String> name) {
        return Stream.concat(rowid.stream(), table.writableColumns().stream())
                .map(name)
                .map(Sql::quote)
                .collect(joining(", "));
    }
}
