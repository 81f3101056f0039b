package dev.rowkeep.write.table;

import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A set of pairs of a key and a number, in a temporary table. Keys compare by their collations, and hold no NULL. */
public final class KeyIndex {
    private final Database database;
    private final List<String> collations;
    private @Nullable Statements statements;

    private record Statements(Statement add, Statement remove, Statement next) {}

    /** Costs nothing until the first key is added. */
    public KeyIndex(Database database, List<String> collations) {
        this.database = database;
        this.collations = collations;
    }

    public static KeyIndex of(Database database, List<Term> terms) {
        return new KeyIndex(database, terms.stream().map(Term::collation).toList());
    }

    /** Creates the temporary table now, for a caller that may add the first key under a savepoint. */
    public KeyIndex createNow() {
        statements = statements == null ? create() : statements;
        return this;
    }

    /** Adds a key that needs no number, and returns whether it is new. */
    public boolean add(List<Value> key) {
        return add(key, 0);
    }

    public boolean add(List<Value> key, long number) {
        if (statements == null) {
            statements = create();
        }
        return statements.add().update(pair(key, number)) > 0;
    }

    public void remove(List<Value> key, long number) {
        if (statements != null) {
            statements.remove().execute(pair(key, number));
        }
    }

    public boolean contains(List<Value> key) {
        return findFirst(key).isPresent();
    }

    /** The lowest number that is paired with the key. */
    public Optional<Long> findFirst(List<Value> key) {
        return statements == null
                ? Optional.empty()
                : statements.next().findFirst(row -> row.integer(0), key.toArray(Value[]::new));
    }

    private Statements create() {
        int width = collations.size();
        String table = database.createTemporaryTable(
                "keys",
                "(" + Sql.join(width, i -> "k" + i + " COLLATE " + Sql.quote(collations.get(i)), ", ")
                        + ", n, PRIMARY KEY (" + Sql.join(width, i -> "k" + i, ", ") + ", n)) WITHOUT ROWID");
        String withKey = " FROM " + table + " WHERE " + Sql.join(width, i -> "k" + i + " = ?", " AND ");
        return new Statements(
                database.statement("INSERT OR IGNORE INTO " + table + " VALUES (" + Sql.parameters(width + 1) + ")"),
                database.statement("DELETE" + withKey + " AND n = ?"),
                database.statement("SELECT n" + withKey + " ORDER BY n LIMIT 1"));
    }

    private static Value[] pair(List<Value> key, long number) {
        Value[] pair = key.toArray(new Value[key.size() + 1]);
        pair[key.size()] = Value.of(number);
        return pair;
    }
}
