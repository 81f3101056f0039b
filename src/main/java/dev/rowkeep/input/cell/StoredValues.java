package dev.rowkeep.input.cell;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.TableForInput;
import dev.rowkeep.input.notation.Binary;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.Epoch;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a column already holds, judged by a sample of its oldest and newest values. Empty text and 0 say nothing. */
public final class StoredValues {
    /** How many rows from each end of a table are searched for a column that is mostly NULL. */
    private static final int ROWS_SEARCHED = 100_000;

    private static final int ROWS_SAMPLED = 50;

    /** Fewer than the arguments that SQLite allows for a function. */
    private static final int COLUMNS_PER_QUERY = 100;

    /** With texts cut short, and blobs as zeros of their length up to one more than a UUID's. */
    private final List<Value> sample = new ArrayList<>();

    /** Samples the columns of one table, in a few short queries for all of them. */
    static Map<Column, StoredValues> sample(
            Database database, Table table, List<Column> columns, List<Column> keyColumns) {
        Map<Column, StoredValues> stored = new HashMap<>();
        columns.forEach(column -> stored.put(column, new StoredValues()));
        try {
            for (int from = 0; from < columns.size(); from += COLUMNS_PER_QUERY) {
                List<Column> some = columns.subList(from, Math.min(from + COLUMNS_PER_QUERY, columns.size()));
                sampleRows(database, table, "", some, stored);
                if (table.type() == Table.Type.TABLE) {
                    table.findRowidSql()
                            .ifPresent(
                                    rowid -> sampleRows(database, table, " ORDER BY " + rowid + " DESC", some, stored));
                }
            }
            for (Column key : keyColumns) {
                if (stored.containsKey(key) && table.type() == Table.Type.TABLE) {
                    findBlobInKey(database, table, key).ifPresent(stored.get(key).sample::add);
                }
            }
        } catch (SqliteFailure unreadable) {
            // A view or a virtual table may take new rows and yet be unable to list its old ones.
            if (table.type() == Table.Type.TABLE) {
                throw unreadable;
            }
        }
        return stored;
    }

    /** Those of the texts that the column holds, in any letter case unless it compares exactly. */
    public static Set<String> findTexts(TableForInput target, Column column, Collection<String> texts) {
        Database database = target.database();
        TableForInput.TableColumn stored = target.readAs(column);
        if (database == null
                || texts.isEmpty()
                || stored.table().findRowidAlias().equals(Optional.of(stored.column()))) {
            return Set.of();
        }
        // An app's collation may be missing, and Android's are slow. NOCASE finds what they would in such plain words.
        String own = stored.column().collation();
        String collate = " COLLATE " + (Sql.sameName(own, "BINARY") || Sql.sameName(own, "RTRIM") ? own : "NOCASE");
        String name = stored.column().quoted() + collate;
        String sql = "WITH rowkeep_texts(text) AS (VALUES "
                + Sql.join(texts.size(), i -> "(?)", ", ")
                + "), rowkeep_found(text) AS MATERIALIZED (SELECT " + name + " FROM "
                + stored.table().quoted() + " WHERE " + name
                + " IN rowkeep_texts) SELECT text FROM rowkeep_texts WHERE text" + collate + " IN rowkeep_found";
        return Set.copyOf(database.list(
                sql, row -> row.text(0), texts.stream().map(Value::of).toArray(Value[]::new)));
    }

    /** Whether each value of the column is NULL or begins like a JSON object. */
    public static boolean holdsOnlyObjects(TableForInput target, Column column) {
        Database database = target.database();
        Table table = target.table();
        return database != null
                && table != null
                && table.type() == Table.Type.TABLE
                && database.integer("SELECT NOT EXISTS (SELECT 1 FROM " + table.quoted() + " WHERE substr("
                                + column.quoted() + ", 1, 1) <> '{')")
                        == 1;
    }

    boolean holdsText() {
        return sample.stream().anyMatch(Value.Text.class::isInstance);
    }

    /** Whether at least half of the values are dates in ISO spelling. */
    boolean holdsIsoDates() {
        long dates = sample.stream()
                .filter(value -> value instanceof Value.Text text && Dates.isIsoDate(text.value()))
                .count();
        return dates > 0 && dates * 2 >= sample.size();
    }

    boolean holdsNumbers() {
        return sample.stream().anyMatch(Value::isNumber);
    }

    boolean holdsBlobs() {
        return sample.stream().anyMatch(Value.Blob.class::isInstance);
    }

    /** Whether it holds blobs, and each has the size of a UUID. */
    boolean holdsUuids() {
        return holdsBlobs()
                && sample.stream()
                        .noneMatch(
                                value -> value instanceof Value.Blob blob && blob.value().length != Binary.UUID_BYTES);
    }

    /**
     * A stored number that is a time in the same epoch as at least half of the column's values.
     *
     * @param declaredAsDate whether the numbers are known to be times, so that unlikely years count too
     */
    Optional<Epoch.Time> findEpochTime(boolean declaredAsDate) {
        Map<Epoch, Integer> votes = new HashMap<>();
        for (Value stored : sample) {
            // Android's helpers often put a count of milliseconds into a TEXT column.
            Value number = stored instanceof Value.Text text && Numerals.isDecimal(text.value())
                    ? Affinity.NUMERIC.apply(stored)
                    : stored;
            Epoch epoch = Epoch.findLikeliest(number, declaredAsDate).orElse(null);
            if (epoch != null && votes.merge(epoch, 1, Integer::sum) * 2 >= sample.size()) {
                return Optional.of(new Epoch.Time(epoch, number));
            }
        }
        return Optional.empty();
    }

    /** After the first rows, it searches on for the columns that have shown nothing and whose type says too little. */
    private static void sampleRows(
            Database database, Table table, String order, List<Column> columns, Map<Column, StoredValues> stored) {
        List<Column> wanted = columns;
        int searched = ROWS_SAMPLED;
        while (!wanted.isEmpty()) {
            List<Column> selected = wanted;
            List<Value[]> rows =
                    database.list(sampleSql(table, order, selected, searched), row -> row.values(0, selected.size()));
            for (Value[] row : rows) {
                for (int i = 0; i < row.length; i++) {
                    if (!row[i].isNull()) {
                        requireNonNull(stored.get(selected.get(i))).sample.add(row[i]);
                    }
                }
            }
            if (table.type() != Table.Type.TABLE || (rows.isEmpty() && searched == ROWS_SEARCHED)) {
                return;
            }
            searched = ROWS_SEARCHED;
            wanted = selected.stream()
                    .filter(column -> column.affinity() == Affinity.NUMERIC || column.affinity() == Affinity.NONE)
                    .filter(column -> requireNonNull(stored.get(column)).sample.isEmpty())
                    .toList();
        }
    }

    private static String sampleSql(Table table, String order, List<Column> columns, int searched) {
        String names = Sql.join(columns.size(), i -> "c" + i, ", ");
        String excerpts = Sql.join(columns.size(), i -> excerptSql(columns.get(i)) + " AS c" + i, ", ");
        // An index would put the NULLs first, and one class of values before the others.
        return "SELECT * FROM (SELECT " + excerpts + " FROM " + table.quoted() + " NOT INDEXED" + order + " LIMIT "
                + searched + ") WHERE coalesce(" + names + ", NULL) IS NOT NULL LIMIT "
                + ROWS_SAMPLED;
    }

    private static String excerptSql(Column column) {
        String name = column.quoted();
        return "CASE typeof(" + name + ") WHEN 'blob' THEN zeroblob(min(length(" + name + "), "
                + (Binary.UUID_BYTES + 1) + ")) WHEN 'text' THEN nullif(substr(" + name + ", 1, 24), '') ELSE nullif("
                + name + " + 0, 0) END";
    }

    /** A single blob among a key's values matters, since its hex must find it. Blobs sort last, so an index has one at hand. */
    private static Optional<Value> findBlobInKey(Database database, Table table, Column key) {
        if (table.findRowidAlias().equals(Optional.of(key))) {
            return Optional.empty();
        }
        Optional<Term> indexed = table.indexes().stream()
                .filter(index ->
                        index.where() == null && key.equals(index.terms().get(0).column()))
                .map(index -> index.terms().get(0))
                .filter(term -> !database.lacksCollation(term.collation()))
                .findFirst();
        String blobs = indexed.map(term -> table.quoted() + " WHERE " + term.collated() + " >= x''")
                .orElse("(SELECT " + key.quoted() + " FROM " + table.quoted() + " LIMIT " + ROWS_SEARCHED
                        + ") WHERE typeof(" + key.quoted() + ") = 'blob'");
        return database.findFirst("SELECT " + excerptSql(key) + " FROM " + blobs + " LIMIT 1", row -> row.value(0));
    }
}
