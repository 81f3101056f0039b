package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.keys.ProposedKey;
import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ConflictClause;
import dev.rowkeep.schema.FullText;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Spells a script that gives a table another definition. It sets the rows aside and never renames, so views and
 * other tables' foreign keys are not rewritten.
 */
final class Rebuild {
    private static final String ROWS = "temp.\"saved rows\"";
    private static final String SEQUENCE = "temp.\"saved sequence\"";

    private Rebuild() {}

    static boolean hidesConflicts(ConflictClause clause) {
        return clause == ConflictClause.REPLACE || clause == ConflictClause.IGNORE;
    }

    static List<String> withoutConflictClauses(Subject subject) {
        StringBuilder definition = new StringBuilder(subject.table().sql());
        List<Token> tokens = Token.split(subject.table().sql());
        for (int i = tokens.size() - 3; i > 0; i--) { // From the end, so that earlier positions stay valid.
            Token choice = tokens.get(i + 2);
            if (tokens.get(i).is("ON")
                    && tokens.get(i + 1).is("CONFLICT")
                    && !tokens.get(i - 1).is("NULL")
                    && (choice.is("REPLACE") || choice.is("IGNORE"))) {
                definition.delete(tokens.get(i - 1).end(), choice.end());
            }
        }
        return script(subject, definition.toString(), subject.table().findImplicitRowid(), Column::name);
    }

    static List<String> withName(Subject subject, Column column, String name) {
        Table table = subject.table();
        Token old =
                Clause.of(table.sql()).items().get(column.position()).tokens().get(0);
        String definition = new StringBuilder(table.sql())
                .replace(old.start(), old.end(), Sql.quote(name))
                .toString();
        return script(subject, definition, table.findImplicitRowid(), each -> each.equals(column) ? name : each.name());
    }

    static List<String> withRowidAlias(Subject subject, Column column) {
        StringBuilder definition = new StringBuilder(subject.table().sql());
        Clause declared = Clause.of(subject.table().sql()).items().get(column.position());
        List<Token> tokens = declared.tokens();
        declared.find("PRIMARY", "KEY", "DESC")
                .ifPresent(i -> definition.delete(
                        tokens.get(i + 1).end(), tokens.get(i + 2).end()));
        Token type = tokens.get(1);
        definition.replace(
                type.start(),
                Math.max(type.end(), type.start() + column.declaredType().length()),
                "INTEGER");
        return script(subject, definition.toString(), Optional.empty(), Column::name);
    }

    private static List<String> script(
            Subject subject, String definition, Optional<Column> rowid, Function<Column, String> newName) {
        Table table = subject.table();

        // A row without a key comes last, so that the number it gets is not one that a later row has.
        String order = table.findPrimaryKey()
                .map(key -> " ORDER BY " + ProposedKey.anyNull(key.columns()))
                .orElse("");
        List<String> statements = new ArrayList<>(List.of(
                "PRAGMA foreign_keys = OFF",
                "BEGIN IMMEDIATE",
                "CREATE TABLE " + ROWS + " AS SELECT " + columns(table, rowid, Column::name) + " FROM " + table.quoted()
                        + order));
        boolean counts = table.hasAutoincrement();
        if (counts) {
            statements.add("CREATE TABLE " + SEQUENCE + " AS SELECT * FROM sqlite_sequence WHERE name = "
                    + Value.of(table.name()).literal());
        }
        statements.addAll(List.of("DROP TABLE " + table.quoted(), definition));
        if (counts) {
            statements.add("INSERT INTO sqlite_sequence SELECT * FROM " + SEQUENCE);
        }
        statements.add("INSERT OR ROLLBACK INTO " + table.quoted() + " (" + columns(table, rowid, newName)
                + ") SELECT * FROM " + ROWS);
        statements.addAll(dependents(subject));
        if (rowid.isEmpty() && table.rowid() == Table.Rowid.IMPLICIT) {
            statements.addAll(FullText.rebuildsFor(subject.schema(), table));
        }
        statements.add("COMMIT;");
        return subject.commands().script(String.join(";\n", statements));
    }

    private static String columns(Table table, Optional<Column> rowid, Function<Column, String> name) {
        return Stream.concat(rowid.stream(), table.columns().stream().filter(column -> !column.isGenerated()))
                .map(name)
                .map(Sql::quote)
                .collect(joining(", "));
    }

    /** A stored definition may end in a comment, which would swallow the semicolon after it. */
    private static List<String> dependents(Subject subject) {
        return subject.database()
                .list(
                        "SELECT sql FROM main.sqlite_master WHERE type <> 'table' AND sql NOTNULL AND tbl_name = ? COLLATE NOCASE",
                        row -> Clause.of(row.text(0)).text(),
                        Value.of(subject.table().name()));
    }
}
