package dev.rowkeep.write.table;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds stored rows by the values of one key. */
public final class KeyFinder {
    /** The most rows that are listed for an ambiguous key. */
    public static final int MOST_MATCHES = 100;

    /** A cell's value and its alternatives. */
    private static final int CANDIDATES = 4;

    /** How a query compares the key with its parameters. */
    private enum Test {
        EQUAL,
        ANY_CANDIDATE,
        EQUAL_OR_BOTH_NULL;

        String sql(int term) {
            return switch (this) {
                case EQUAL -> " = ?" + (term + 1);
                case ANY_CANDIDATE ->
                    " IN (" + Sql.join(CANDIDATES, n -> "?" + (term * CANDIDATES + n + 1), ", ") + ")";
                case EQUAL_OR_BOTH_NULL -> " IS ?" + (term + 1);
            };
        }
    }

    private final WrittenTable target;
    private final List<Term> terms;
    private final List<Column> columns;
    private final boolean unique;
    private final @Nullable TemporaryIndex index;
    private final @Nullable String condition;
    private final DateSpellings dates;
    private final Map<Test, StatementCache> queries = new EnumMap<>(Test.class);
    private final Map<Test, StatementCache> orderedQueries = new EnumMap<>(Test.class);

    /** Columns in which a row that was found can hold nothing but the value that was looked for. */
    private final BitSet exact = new BitSet();

    private KeyFinder(
            WrittenTable target,
            List<Term> terms,
            boolean unique,
            @Nullable TemporaryIndex index,
            @Nullable String condition) {
        this.target = target;
        this.terms = terms;
        this.unique = unique;
        this.index = index;
        this.condition = condition;
        columns = terms.stream().map(term -> requireNonNull(term.column())).toList();
        for (int i = 0; i < terms.size(); i++) {
            boolean binary = Sql.sameName(terms.get(i).collation(), "BINARY");
            exact.set(
                    columns.get(i).position(),
                    binary && target.isOrdinaryTable() && columns.get(i).affinity() != Affinity.NONE);
        }
        dates = new DateSpellings(target, this);
    }

    public static KeyFinder byKey(WrittenTable target, Key key) {
        return new KeyFinder(target, key.terms(), true, null, null);
    }

    /** Finds by any columns. If they are a key of the table, its collations apply. */
    public static KeyFinder byColumns(WrittenTable target, List<Column> columns) {
        for (Key key : target.table().keys()) {
            if (key.identifiesRows() && Set.copyOf(key.columns()).equals(Set.copyOf(columns))) {
                return byKey(target, key);
            }
        }
        List<Term> terms = columns.stream().map(Term::of).toList();
        return new KeyFinder(
                target, terms, false, TemporaryIndex.findNeeded(target, terms).orElse(null), null);
    }

    /** Finds by the same columns, among the rows that meet the condition of a partial index. */
    public KeyFinder within(String where) {
        return new KeyFinder(target, terms, false, null, where);
    }

    public DateSpellings dates() {
        return dates;
    }

    public List<Term> terms() {
        return terms;
    }

    public List<Column> columns() {
        return columns;
    }

    public boolean isUnique() {
        return unique;
    }

    /** Finds the stored rows with the row's key, and reads the wanted columns, which must include the key's. */
    public List<StoredRow> find(Row row, List<Column> wanted) {
        return hasAlternatives(row)
                ? target.read(query(Test.ANY_CANDIDATE, wanted, false), candidates(row), wanted, MOST_MATCHES)
                : find(Cells.values(row, columns).values(), wanted);
    }

    /** Like {@link #find(Row, List)}, but a key in a date column that finds no row is tried in its other spellings. */
    public List<StoredRow> findInAnySpelling(Row row, List<Column> wanted) {
        List<StoredRow> found = find(row, wanted);
        if (!found.isEmpty() || !dates.hasDateColumn()) {
            return found;
        }
        List<StoredRow> others = new ArrayList<>();
        dates.respell(row).forEach(spelled -> others.addAll(find(spelled, wanted)));
        return others;
    }

    public List<StoredRow> find(List<Value> key, List<Column> wanted) {
        List<Column> unknown = new ArrayList<>(wanted.size());
        for (Column column : wanted) {
            if (!exact.get(column.position())) {
                unknown.add(column);
            }
        }
        List<StoredRow> found = target.read(
                query(Test.EQUAL, unknown, false), key.toArray(new Value[0]), unknown, unique ? 1 : MOST_MATCHES);
        for (StoredRow stored : found) {
            for (int i = 0; i < key.size(); i++) {
                if (exact.get(columns.get(i).position())) {
                    stored.assume(columns.get(i), key.get(i));
                }
            }
        }
        return found;
    }

    /** Finds up to two rows by a unique key whose values may be NULL. */
    public List<StoredRow> findWithNulls(List<Value> key, List<Column> wanted) {
        return target.read(query(Test.EQUAL_OR_BOTH_NULL, wanted, false), key.toArray(Value[]::new), wanted, 2);
    }

    /** The stored rows with the row's key in the order of their addresses, from a rowid on if the table has rowids. */
    public Cursor queryInOrder(Row row, List<Column> wanted, long fromRowid) {
        boolean any = hasAlternatives(row);
        Stream<Value> key = any ? Stream.of(candidates(row)) : Cells.values(row, columns).values().stream();
        return query(any ? Test.ANY_CANDIDATE : Test.EQUAL, wanted, true)
                .query((target.hasRowid() ? Stream.concat(key, Stream.of(Value.of(fromRowid))) : key)
                        .toArray(Value[]::new));
    }

    /** For a caller that may search under a savepoint, whose rollback would remove an index that was built there. */
    public void buildIndexNow() {
        if (index != null && index.build()) {
            forgetQueries();
        }
    }

    public void afterInsert(RowAddress address) {
        if (index != null) {
            index.afterInsert(address);
        }
    }

    /** Call this when another program may have changed the table. */
    public void afterExternalWrite() {
        dates.afterExternalWrite();
        if (index != null) {
            index.refill();
        }
    }

    private boolean hasAlternatives(Row row) {
        for (Column column : columns) {
            if (!requireNonNull(row.cell(column)).alternatives().isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private Value[] candidates(Row row) {
        Value[] values = new Value[CANDIDATES * columns.size()];
        for (int i = 0; i < values.length; i++) {
            Cell cell = requireNonNull(row.cell(columns.get(i / CANDIDATES)));
            int n = i % CANDIDATES;
            values[i] = n < cell.alternatives().size() ? cell.alternatives().get(n) : cell.value();
        }
        return values;
    }

    private Statement query(Test test, List<Column> wanted, boolean ordered) {
        if (index != null && index.countSearch()) {
            buildIndexNow();
        }
        Map<Test, StatementCache> caches = ordered ? orderedQueries : queries;
        StatementCache cache = caches.get(test);
        if (cache == null) {
            cache = new StatementCache(read -> prepare(test, read, ordered));
            caches.put(test, cache);
        }
        return cache.get(wanted);
    }

    private Statement prepare(Test test, List<Column> wanted, boolean ordered) {
        String from = index == null ? target.table().quoted() : index.joinedTable(test::sql);
        String sql = target.select(wanted) + " FROM " + from + " WHERE "
                + Sql.join(terms.size(), i -> target.collated(terms.get(i)) + test.sql(i), " AND ")
                + (condition == null ? "" : " AND (" + condition + ")");
        if (ordered) {
            List<String> address = index == null
                    ? target.address().terms().stream().map(target::collated).toList()
                    : index.addressSql();
            sql += (target.hasRowid() ? " AND " + address.get(0) + " >= ?" : "") + " ORDER BY "
                    + String.join(", ", address);
        }
        return target.prepare(sql);
    }

    private void forgetQueries() {
        queries.values().forEach(StatementCache::clear);
        orderedQueries.values().forEach(StatementCache::clear);
    }
}
