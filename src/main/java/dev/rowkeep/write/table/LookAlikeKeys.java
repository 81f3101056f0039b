package dev.rowkeep.write.table;

import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.NormalizedKey;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Tuple;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the stored keys that look like a given one: those that are the same in some {@link Form}. The few stored keys that
 * are not in that form are copied to a temporary table, and the others are found through the table's own index.
 */
public final class LookAlikeKeys {
    /** What two keys may differ in. */
    public enum Form {
        /** The {@link NormalizedKey}, which is safe to match by. */
        NORMAL,
        /** Also without outer spaces, a spreadsheet's leading apostrophe and leading zeros. This is only for warnings. */
        LOOSE;

        /** Returns the same list if there is nothing to change. */
        public List<Value> of(List<Value> key) {
            List<Value> plain = key;
            for (int i = 0; i < key.size(); i++) {
                Value value = NormalizedKey.of(key.get(i));
                value = this == LOOSE && value instanceof Value.Text text && text.isValid() ? loosen(text) : value;
                if (!value.equals(key.get(i))) {
                    plain = new ArrayList<>(plain);
                    plain.set(i, value);
                }
            }
            return plain;
        }

        /** A quick test that every value passes which is not in this form. SQLite then need not hand over the others. */
        private String mayDiffer(String column) {
            String notAscii = "length(%1$s) <> octet_length(%1$s)";
            String paddedEnd = "substr(%1$s, -1) <= ' '";
            String paddedStart = "unicode(%1$s) <= unicode('0') AND (%1$s NOT GLOB '0*' OR %1$s NOT GLOB '*[^0-9]*')";
            return (this == LOOSE ? String.join(" OR ", notAscii, paddedEnd, paddedStart) : notAscii).formatted(column);
        }

        private static Value loosen(Value.Text text) {
            String bare = Spaces.strip(text.value());
            bare = Numerals.withoutLeadingZeros(bare.startsWith("'") ? Spaces.strip(bare.substring(1)) : bare);
            return bare.isEmpty() || bare.length() == text.value().length() ? text : Value.of(bare);
        }
    }

    private static final int MOST_PADDINGS = 8;

    private final WrittenTable target;
    private final Form form;
    private final KeyFinder key;
    private final int width;
    private final Statement add;
    private final Statement find;
    private boolean isEmpty = true;

    /** The widths of keys that only have leading zeros. A whole table may have such keys, which are too many to copy. */
    private final Set<List<Integer>> paddings = new LinkedHashSet<>();

    /** Reads the whole key. */
    public LookAlikeKeys(WrittenTable target, KeyFinder key, Form form) {
        this.target = target;
        this.form = form;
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

    public void readStoredKeys() {
        List<String> columns = key.columns().stream()
                .map(column -> target.qualified(column.quoted()))
                .toList();
        String mayDiffer = Sql.join(columns, form::mayDiffer, " OR ");
        target.database()
                .forEach(
                        "SELECT " + String.join(", ", columns) + " FROM "
                                + target.table().quoted() + " WHERE " + mayDiffer,
                        row -> add(List.of(row.values(0, width))));
    }

    /** Takes note of a key that has been stored since. */
    public void add(List<Value> stored) {
        List<Value> normal = form.of(stored);
        if (!normal.equals(stored) && !notePadding(stored, normal)) {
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

    /** The stored rows whose key is not the given one, but the same in this form. Only their keys are read. */
    public List<StoredRow> findLookAlikes(List<Value> given) {
        List<Value> normal = form.of(given);
        if (isEmpty && normal.equals(given) && (paddings.isEmpty() || !hasDigits(given))) {
            return List.of();
        }
        List<StoredRow> found = new ArrayList<>();
        List<List<Value>> candidates = new ArrayList<>(findOthers(normal));
        candidates.add(normal);
        paddings.forEach(widths -> candidates.add(pad(normal, widths)));
        for (List<Value> candidate : candidates) {
            if (!candidate.equals(given)) {
                found.addAll(key.find(candidate, key.columns()));
            }
        }
        found.removeIf(row -> Tuple.of(key.columns(), row::value).values().equals(given));
        return found;
    }

    public boolean isStored(List<Value> values) {
        return !key.find(values, key.columns()).isEmpty();
    }

    /** Returns false if the key must be copied after all. */
    private boolean notePadding(List<Value> stored, List<Value> normal) {
        List<Integer> widths = new ArrayList<>(width);
        for (Value value : stored) {
            widths.add(
                    value instanceof Value.Text text && text.value().startsWith("0")
                            ? text.value().length()
                            : 0);
        }
        return pad(normal, widths).equals(stored)
                && (paddings.contains(widths) || (paddings.size() < MOST_PADDINGS && paddings.add(widths)));
    }

    private static boolean hasDigits(List<Value> key) {
        for (Value value : key) {
            if (value instanceof Value.Text text && Numerals.isDigits(text.value())) {
                return true;
            }
        }
        return false;
    }

    private static List<Value> pad(List<Value> key, List<Integer> widths) {
        List<Value> padded = new ArrayList<>(key);
        for (int i = 0; i < key.size(); i++) {
            if (key.get(i) instanceof Value.Text text
                    && text.value().length() < widths.get(i)
                    && Numerals.isDigits(text.value())) {
                padded.set(i, Value.of("0".repeat(widths.get(i) - text.value().length()) + text.value()));
            }
        }
        return padded;
    }
}
