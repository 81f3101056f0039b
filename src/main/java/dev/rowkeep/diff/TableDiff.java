package dev.rowkeep.diff;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** The rows in which one table differs. Only their addresses are kept, in a temporary table that SQL aliases c. */
public final class TableDiff {
    /** SQL for a change's {@link RowChange#number()}. */
    public static final String NUMBER = "c.\"number#\"";

    /** The columns that differ, as bits that SQLite works out. Fetching only those halves the time of a large diff. */
    private static final String MASK = "c.\"mask#\"";

    /** All columns past this bit of the mask share it. */
    private static final int LAST_BIT = Long.SIZE - 2;

    // The # keeps the columns of addresses apart from users' names.
    private static final String OLD = "old#";
    private static final String NEW = "new#";

    private final TablePair pair;
    private final List<Term> key;

    private final Database database;
    private final String changes;
    private final Map<RowChange.Kind, Long> counts = new EnumMap<>(RowChange.Kind.class);
    private long unchanged;

    private TableDiff(TablePair pair, List<Term> key, ComparisonConnection connection) {
        this.pair = pair;
        this.key = key;

        this.database = connection.database();
        List<String> columns =
                new ArrayList<>(List.of("\"number#\" INTEGER PRIMARY KEY", "\"kind#\" TEXT", "\"mask#\" INTEGER"));
        columns.add(pair.before().address().columns(OLD));
        columns.add(pair.after().address().columns(NEW));
        this.changes = connection.createTable(columns);
    }

    /** Compares by the chosen columns, or by the table's own key if there are none. */
    static TableDiff compare(TablePair pair, List<Column> chosenKey, ComparisonConnection connection) {
        TableDiff diff = new TableDiff(pair, pair.key(chosenKey), connection);
        if (!pair.followsRowid(diff.key)) {
            connection.enlargeCaches();
        }
        diff.find(Pairing.of(pair, diff.key, !chosenKey.isEmpty(), connection));
        return diff;
    }

    static TableDiff compareByContent(TablePair pair, ComparisonConnection connection) {
        TableDiff diff =
                new TableDiff(pair, pair.compared().stream().map(Term::of).toList(), connection);
        connection.enlargeCaches();
        diff.find(Pairing.byContent(pair, connection));
        return diff;
    }

    public TablePair pair() {
        return pair;
    }

    /** The fields by which rows were paired. */
    public List<Column> key() {
        return key.stream().map(Term::column).toList();
    }

    /** Whether rows were paired by this key. Its values then cannot move from one row to another. */
    public boolean isPairedBy(Key candidate) {
        return candidate.terms().equals(key);
    }

    public long count(RowChange.Kind kind) {
        return counts.getOrDefault(kind, 0L);
    }

    public long unchanged() {
        return unchanged;
    }

    public boolean hasChanges() {
        return counts.values().stream().anyMatch(count -> count > 0);
    }

    /** Passes on the changes of one kind, for as long as the reader returns true. */
    public void read(RowChange.Kind kind, Predicate<RowChange> reader) {
        read(kind, "1", reader);
    }

    /** Passes on at most {@code limit} changes of one kind. */
    public void readFirst(long limit, RowChange.Kind kind, Predicate<RowChange> reader) {
        read(kind, "1", limit, reader);
    }

    /** Passes on the changes of one kind that meet an SQL condition on {@link #NUMBER}. */
    public void read(RowChange.Kind kind, String condition, Predicate<RowChange> reader) {
        read(kind, condition, Long.MAX_VALUE, reader);
    }

    private void read(RowChange.Kind kind, String condition, long limit, Predicate<RowChange> reader) {
        if (count(kind) == 0) {
            return;
        }
        String filter = " WHERE " + is(kind) + " AND (" + condition + ") ORDER BY " + NUMBER + " LIMIT " + limit;
        // With a cursor for each side, a row that the reader does not look at is not fetched.
        try (ChangeCursor before = select(pair.before(), kind == RowChange.Kind.INSERTED ? " WHERE 0" : filter);
                ChangeCursor after = select(pair.after(), kind == RowChange.Kind.DELETED ? " WHERE 0" : filter)) {
            ChangeCursor leader = kind == RowChange.Kind.DELETED ? before : after;
            boolean wanted = true;
            while (wanted && leader.next()) {
                long number = leader.number();
                List<Value> oldRow = kind == RowChange.Kind.INSERTED ? List.of() : before.row(number);
                List<Value> newRow = kind == RowChange.Kind.DELETED ? List.of() : after.row(number);
                List<Column> changed =
                        kind == RowChange.Kind.UPDATED ? changedColumns(after.mask(), oldRow, newRow) : List.of();
                wanted = reader.test(new RowChange(number, kind, oldRow, newRow, changed));
            }
        }
    }

    /** SQL for the changes joined to their rows on one side, which go by the alias. */
    public String joinedTo(Side side, String alias) {
        return changes + " c CROSS JOIN " + side.sql() + " " + alias + " ON "
                + side.address().matches(alias, "c", side.equals(pair.before()) ? OLD : NEW);
    }

    /** The SQL condition that a change is an update which may alter one of the columns. */
    public String alters(List<Column> columns) {
        long bits = columns.stream()
                .mapToLong(column -> bit(pair.compared().indexOf(column)))
                .reduce(0, (all, bit) -> all | bit);
        return "(" + MASK + " & " + bits + ")";
    }

    /** A query for the numbers of the changes that meet a condition. */
    public String numbers(String condition) {
        return "SELECT " + NUMBER + " FROM " + changes + " c WHERE " + condition;
    }

    public boolean has(String condition) {
        return database.integer("SELECT EXISTS (" + numbers(condition) + ")") == 1;
    }

    /** The SQL condition that a change is of this kind. */
    public static String is(RowChange.Kind kind) {
        return "c.\"kind#\" = '" + kind.name().charAt(0) + "'";
    }

    private ChangeCursor select(Side side, String filter) {
        // A generated column is not compared, and may call a function that only the database's own app has.
        String fields = pair.fields().stream()
                .map(field -> field.isGenerated() && !key().contains(field)
                        ? "NULL"
                        : pair.findSql(side, field).map(sql -> "t." + sql).orElse("NULL"))
                .collect(joining(", "));
        String sql = "SELECT " + NUMBER + ", " + MASK + ", " + fields + " FROM " + joinedTo(side, "t") + filter;
        return new ChangeCursor(database.query(sql), pair.fields().size());
    }

    private void find(Pairing pairing) {
        String isNew = pair.before().address().isAbsent("o");
        long found = collect(
                "iif(" + isNew + ", 'I', 'U'), iif(" + isNew + ", 0, " + maskSql() + ")",
                pairing.fromNew() + " WHERE " + isNew + " OR " + pair.differ(pair.compared()));
        long inserted = database.integer("SELECT count(*) FROM " + changes + " c WHERE " + is(RowChange.Kind.INSERTED));
        long paired = pair.after().countRows(database) - inserted;
        long deleted = pair.before().countRows(database) - paired;
        if (deleted > 0) {
            collect(
                    "'D', 0",
                    pairing.fromOld() + " WHERE " + pair.after().address().isAbsent("n"));
        }
        counts.put(RowChange.Kind.INSERTED, inserted);
        counts.put(RowChange.Kind.UPDATED, found - inserted);
        counts.put(RowChange.Kind.DELETED, deleted);
        unchanged = paired - count(RowChange.Kind.UPDATED);
    }

    private long collect(String kindAndMask, String rows) {
        return database.update("INSERT INTO " + changes + " SELECT NULL, " + kindAndMask + ", "
                + pair.before().address().of("o") + ", "
                + pair.after().address().of("n") + " FROM " + rows);
    }

    /** SQL for the mask of the rows aliased o and n. */
    private String maskSql() {
        List<Column> columns = pair.compared();
        StringBuilder sql = new StringBuilder("0");
        for (int bit = 0; bit < columns.size() && bit <= LAST_BIT; bit++) {
            List<Column> tested = columns.subList(bit, bit < LAST_BIT ? bit + 1 : columns.size());
            sql.append(" | (" + pair.differ(tested) + " << " + bit + ")");
        }
        return sql.toString();
    }

    private List<Column> changedColumns(long mask, List<Value> before, List<Value> after) {
        List<Column> columns = pair.compared();
        List<Column> changed = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            int position = columns.get(i).position();
            if ((mask & bit(i)) != 0 && (i < LAST_BIT || !before.get(position).equals(after.get(position)))) {
                changed.add(columns.get(i));
            }
        }
        return changed;
    }

    private static long bit(int index) {
        return 1L << Math.min(index, LAST_BIT);
    }

    /**
     * One side's rows of a table's changes, in the order of their numbers. A row is reached, and a value fetched, only when
     * it is asked for.
     */
    private static final class ChangeCursor implements AutoCloseable {
        private static final int FIRST_FIELD = 2;

        private final Cursor cursor;
        private final int fields;
        private long number;

        /** The cursor selects a change's number, its mask and then the fields. */
        ChangeCursor(Cursor cursor, int fields) {
            this.cursor = cursor;
            this.fields = fields;
        }

        boolean next() {
            boolean found = cursor.next();
            number = found ? cursor.integer(0) : Long.MAX_VALUE;
            return found;
        }

        long number() {
            return number;
        }

        long mask() {
            return cursor.integer(1);
        }

        /** The row of this change or of a later one. */
        List<Value> row(long wanted) {
            return new AbstractList<>() {
                @Override
                public Value get(int index) {
                    while (number < wanted) {
                        next();
                    }
                    return cursor.value(FIRST_FIELD + Objects.checkIndex(index, fields));
                }

                @Override
                public int size() {
                    return fields;
                }
            };
        }

        @Override
        public void close() {
            cursor.close();
        }
    }
}
