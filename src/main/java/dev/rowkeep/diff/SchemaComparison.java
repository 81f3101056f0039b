package dev.rowkeep.diff;

import static java.util.stream.Collectors.toSet;

import dev.rowkeep.schema.Clause;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.SchemaObject;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the differences between two schemas. */
final class SchemaComparison {
    private record Definition(
            String type, String name, @Nullable String table, String sql) {
        SchemaChange change(@Nullable String before, @Nullable String after, long rows) {
            return new SchemaChange(type, name, table, before, after, rows);
        }
    }

    private static final List<String> VERSION_PRAGMAS = List.of("user_version", "application_id");

    private static final String NAMES = """
            SELECT 1 FROM main.sqlite_master WHERE name = ?1 COLLATE NOCASE UNION ALL
            SELECT 1 FROM main.sqlite_master t, pragma_table_xinfo(t.name, 'main') c
            WHERE t.type = 'table' AND t.rootpage AND c.name = ?1 COLLATE NOCASE""";

    private final Database oldDatabase;
    private final Database newDatabase;

    private final List<SchemaChange> changes = new ArrayList<>();

    private SchemaComparison(Database oldDatabase, Database newDatabase) {
        this.oldDatabase = oldDatabase;
        this.newDatabase = newDatabase;
    }

    /** Compares what belongs to the named tables, or everything if none are named. */
    static List<SchemaChange> compare(Database before, Database after, List<String> tables) {
        SchemaComparison comparison = new SchemaComparison(before, after);
        if (tables.isEmpty()) {
            comparison.compare(versions(before), versions(after));
        }
        comparison.compare(objects(before, tables), objects(after, tables));
        return List.copyOf(comparison.changes);
    }

    private void compare(List<Definition> before, List<Definition> after) {
        Map<String, Definition> unmatched = new LinkedHashMap<>();
        after.forEach(definition -> unmatched.put(identity(definition), definition));
        for (Definition old : before) {
            Definition partner = unmatched.remove(identity(old));
            if (partner == null) {
                changes.add(old.change(old.sql(), null, rows(old, oldDatabase)));
            } else if (!isSame(old.sql(), partner.sql())) {
                explain(old, partner);
            }
        }
        unmatched.values().forEach(added -> changes.add(added.change(null, added.sql(), rows(added, newDatabase))));
    }

    /** Names the columns of a table that differ, and the whole object if they are not all that does. */
    private void explain(Definition before, Definition after) {
        int found = changes.size();
        compare(columns(before), columns(after));
        if (changes.size() == found || !isSame(withoutColumns(before), withoutColumns(after))) {
            changes.add(before.change(before.sql(), after.sql(), 0));
        }
    }

    /** Spacing, comments, letter case and the quoting of names make no difference. */
    private boolean isSame(String firstSql, String secondSql) {
        Clause first = Clause.of(firstSql);
        Clause second = Clause.of(secondSql);
        return first.tokens().size() == second.tokens().size()
                && IntStream.range(0, first.tokens().size()).allMatch(i -> isSameAt(i, first, second));
    }

    private boolean isSameAt(int index, Clause first, Clause second) {
        Optional<String> firstDefault = findStringDefault(first, index);
        Optional<String> secondDefault = findStringDefault(second, index);
        if (firstDefault.isPresent() || secondDefault.isPresent()) {
            return firstDefault.equals(secondDefault);
        }
        return isSame(first.tokens().get(index), second.tokens().get(index));
    }

    /** The string for which a name after DEFAULT stands. A foreign key's SET DEFAULT has no value after it. */
    private static Optional<String> findStringDefault(Clause sql, int index) {
        List<Token> tokens = sql.tokens();
        boolean isDefault = index > 1
                && tokens.get(index - 1).is("DEFAULT")
                && !tokens.get(index - 2).is("SET");
        return isDefault && sql.from(index).startsWithName()
                ? Optional.of(tokens.get(index).unquoted())
                : Optional.empty();
    }

    /** SQLite reads double quotes as a string wherever they name nothing. */
    private boolean isSame(Token first, Token second) {
        if (first.text().equals(second.text())) {
            return true;
        }
        if (first.type() == Token.Type.STRING
                || second.type() == Token.Type.STRING
                || !Sql.sameName(first.unquoted(), second.unquoted())) {
            return false;
        }
        boolean mayBeStrings = first.text().startsWith("\"") && second.text().startsWith("\"");
        return !mayBeStrings || oldDatabase.integer(NAMES, Value.of(first.unquoted())) == 1;
    }

    private static long rows(Definition object, Database database) {
        return columnClauses(object).isEmpty()
                ? 0
                : database.integer("SELECT count(*) FROM main." + Sql.quote(object.name()) + " NOT INDEXED");
    }

    private static List<Definition> columns(Definition table) {
        return columnClauses(table).stream()
                .map(column -> new Definition(
                        "column", table.name() + "." + column.tokens().get(0).unquoted(), table.name(), column.text()))
                .toList();
    }

    private static List<Clause> columnClauses(Definition definition) {
        Clause create = Clause.of(definition.sql());
        return create.has(0, "CREATE", "TABLE") ? create.columnDefinitions() : List.of();
    }

    private static String withoutColumns(Definition table) {
        List<Clause> columns = columnClauses(table);
        return table.sql()
                .substring(
                        columns.isEmpty() ? 0 : columns.get(columns.size() - 1).end());
    }

    private static String identity(Definition definition) {
        return definition.type() + " " + Sql.fold(definition.name());
    }

    private static List<Definition> versions(Database database) {
        return VERSION_PRAGMAS.stream()
                .map(pragma -> new Definition("pragma", pragma, null, database.text("PRAGMA main." + pragma)))
                .toList();
    }

    private static List<Definition> objects(Database database, List<String> tables) {

        Set<String> shadows = Schema.read(database).entries().stream()
                .filter(entry -> entry.type() == Table.Type.SHADOW)
                .map(entry -> Sql.fold(entry.name()))
                .collect(toSet());
        return SchemaObject.readAll(database).stream()
                .filter(object -> !object.isInternal() && !shadows.contains(Sql.fold(object.table())))
                .filter(object ->
                        tables.isEmpty() || tables.stream().anyMatch(name -> Sql.sameName(name, object.table())))
                .map(object -> new Definition(object.type(), object.name(), object.table(), object.sql()))
                .toList();
    }
}
