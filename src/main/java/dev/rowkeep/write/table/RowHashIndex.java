package dev.rowkeep.write.table;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Address;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Finds stored rows by many values at once, through a temporary table of their hashes. A row that is taken is not found
 * again, so the n-th of several equal input rows meets the n-th stored one.
 */
public final class RowHashIndex {
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    /** A stored row that has not been taken. */
    public record Entry(Value hash, RowAddress address) {}

    private final WrittenTable target;
    private final Database database;
    private final Address address;
    private final String free;
    private final String taken;
    private final Statement remove;
    private final Statement addTaken;
    private String select = "";
    private String search = "";
    private Predicate<RowAddress> isCandidate = any -> true;
    private int width;
    private UnaryOperator<Value[]> comparable = UnaryOperator.identity();

    /** Call this outside any savepoint. The index is empty until it is filled. */
    public RowHashIndex(WrittenTable target) {
        this.target = target;
        database = target.database();
        address = target.address();
        String columns = address.columns("a");
        free = database.createTemporaryTable(
                "rows", "(hash INTEGER, " + columns + ", PRIMARY KEY (hash, " + columns + ")) WITHOUT ROWID");
        taken = database.createTemporaryTable("taken", "(" + columns + ")");
        remove = database.statement("DELETE FROM " + free + " WHERE (hash, " + columns + ") = ("
                + Sql.parameters(1 + address.size()) + ")");
        addTaken = database.statement("INSERT INTO " + taken + " VALUES (" + Sql.parameters(address.size()) + ")");
    }

    /** Leaves out of the index, from the next {@link #fill} on, the rows that fail a test. */
    public void limitTo(Predicate<RowAddress> test) {
        isCandidate = test;
    }

    /**
     * Indexes anew the rows that meet the condition and are not taken.
     *
     * @param terms SQL for the values to find a row by, in which the table is called t
     * @param comparable turns a row's values into the form in which they are searched for
     */
    public void fill(List<String> terms, String condition, UnaryOperator<Value[]> comparable) {
        this.comparable = comparable;
        width = terms.size();
        select = "SELECT " + address.of("t")
                + terms.stream().map(term -> ", " + term).collect(joining());
        search = selectFrom(free) + " WHERE i.hash = ? ORDER BY " + Sql.join(address.size(), i -> "i.a" + i, ", ");
        database.execute("DELETE FROM " + free);
        enter(select + " FROM " + target.table().quoted() + " t WHERE (" + condition + ") AND (" + address.of("t")
                + ") NOT IN " + taken);
    }

    /** The first row with these values that passes the test. */
    public Optional<Entry> find(Value[] values, Predicate<RowAddress> test) {
        Value hash = hash(values);
        try (Cursor row = database.statement(search).query(hash)) {
            while (row.next()) {
                RowAddress found = RowAddress.read(row, address.size());
                if (Arrays.equals(values, readValues(row)) && test.test(found)) {
                    return Optional.of(new Entry(hash, found));
                }
            }
            return Optional.empty();
        }
    }

    public void take(Entry entry) {
        remove.execute(parameters(entry));
        addTaken(entry.address());
    }

    /** Notes a new row, which can be found after {@link #putBack}. */
    public void addTaken(RowAddress row) {
        addTaken.execute(row.toArray());
    }

    /** Lets all rows that were taken be found again. */
    public void putBack() {
        enter(selectFrom(taken));
        database.execute("DELETE FROM " + taken);
    }

    public static Value hash(Value[] values) {
        long hash = 0;
        for (Value value : values) {
            long part = value instanceof Value.Int integer ? integer.value() : value.hashCode();
            hash = Long.rotateLeft((hash + part) * HASH_MULTIPLIER, Integer.SIZE - 1);
        }
        return Value.of(hash);
    }

    private void enter(String query) {
        Statement add = database.statement(
                "INSERT OR IGNORE INTO " + free + " VALUES (" + Sql.parameters(1 + address.size()) + ")");
        database.forEach(query, row -> {
            RowAddress stored = RowAddress.read(row, address.size());
            if (isCandidate.test(stored)) {
                add.execute(parameters(new Entry(hash(readValues(row)), stored)));
            }
        });
    }

    private String selectFrom(String addresses) {
        return select + " FROM " + addresses + " i CROSS JOIN " + target.table().quoted() + " t ON "
                + address.matches("t", "i", "a");
    }

    private Value[] readValues(Cursor row) {
        return comparable.apply(row.values(address.size(), width));
    }

    private static Value[] parameters(Entry entry) {
        List<Value> address = entry.address().values();
        Value[] parameters = new Value[1 + address.size()];
        Arrays.setAll(parameters, i -> i == 0 ? entry.hash() : address.get(i - 1));
        return parameters;
    }
}
