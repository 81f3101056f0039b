package dev.rowkeep.write.table;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.NormalizedKey;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the stored keys that look like a given one: those with the same {@link NormalizedKey}. The few stored keys that
 * are not in that form are copied to a temporary table, and the others are found through the table's own index.
 */
public final class LookAlikeKeys {
    private final WrittenTable target;
    private final KeyFinder key;
    private final int width;
    private final Statement add;
    private final Statement find;
    private boolean isEmpty = true;

    /** Reads the whole key. */
    public LookAlikeKeys(WrittenTable target, KeyFinder key) {
        this.target = target;
        this.key = key;
        Database database = target.database();
        List<Term> terms = key.terms();
        width = terms.size();
        String normal = Sql.join(width, i -> "n" + i, ", ");
        String stored = Sql.join(width, i -> "s" + i, ", ");
        String table = database.createTemporaryTable(
                "look_alikes",
                "("
                        + Sql.join(
                                width,
                                i -> "n" + i + " COLLATE "
                                        + Sql.quote(terms.get(i).collation()),
                                ", ") + ", " + stored + ", UNIQUE (" + normal + ", " + stored + "))");
        add = database.statement("INSERT OR IGNORE INTO " + table + " VALUES (" + Sql.parameters(2 * width) + ")");
        find = database.statement(
                "SELECT " + stored + " FROM " + table + " WHERE " + Sql.join(width, i -> "n" + i + " = ?", " AND "));
        readStoredKeys();
    }

    public static List<Value> normalize(List<Value> key) {
        List<Value> normal = key;
        for (int i = 0; i < key.size(); i++) {
            Value value = NormalizedKey.of(key.get(i));
            if (!value.equals(key.get(i))) {
                normal = new ArrayList<>(normal);
                normal.set(i, value);
            }
        }
        return normal;
    }

    /** Only text that is not all ASCII can differ from its normal form, and SQLite tells that without handing it over. */
    public void readStoredKeys() {
        List<String> columns = key.columns().stream()
                .map(column -> target.qualified(column.quoted()))
                .toList();
        String notAscii = columns.stream()
                .map(column -> "length(%1$s) <> octet_length(%1$s)".formatted(column))
                .collect(joining(" OR "));
        try (Cursor row = target.database()
                .query("SELECT " + String.join(", ", columns) + " FROM "
                        + target.table().quoted() + " WHERE " + notAscii)) {
            while (row.next()) {
                add(List.of(row.values(0, width)));
            }
        }
    }

    /** Takes note of a key that has been stored since. */
    public void add(List<Value> stored) {
        List<Value> normal = normalize(stored);
        if (!normal.equals(stored)) {
            add.execute(Stream.concat(normal.stream(), stored.stream()).toArray(Value[]::new));
            isEmpty = false;
        }
    }

    /** The stored keys with this normal form that are not in that form themselves. */
    public List<List<Value>> findOthers(List<Value> normal) {
        return isEmpty
                ? List.of()
                : find.list(row -> List.of(row.values(0, width)), normal.toArray(Value[]::new)).stream()
                        .filter(this::isStored)
                        .toList();
    }

    public boolean areAllNormal() {
        return isEmpty;
    }

    public boolean isStored(List<Value> values) {
        return !key.find(values, key.columns()).isEmpty();
    }
}
