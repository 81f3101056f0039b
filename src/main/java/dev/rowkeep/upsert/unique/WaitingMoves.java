package dev.rowkeep.upsert.unique;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.write.model.Clash;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows that wait for a unique value, and the rows that hold each one up, in two temporary tables. */
public final class WaitingMoves {
    /** What will become of a row that holds a wanted value. */
    public enum Holder {
        STAYS,
        /** It waits too, for an update that gives the value up. */
        MOVES,
        /** It is missing from the input, and will be deleted. */
        GOES,
        /** It is missing too, but must stay as it is until then, since a mark or a further test depends on its values. */
        MAY_GO
    }

    /**
     * @param address the stored row that it updates, if any
     * @param isCalled whether it was woken on purpose, and not just by the end of another's wait
     */
    record Waiter(
            long number,
            int member,
            long position,
            @Nullable RowAddress address,
            boolean isCalled) {}

    /** @param columns those that make the wanted value and, for a holder that moves, that its own update sets */
    record Block(long id, Holder holder, RowAddress address, List<Column> columns) {}

    private static final int WOKEN = 1;
    private static final int CALLED = 2;

    private final Database database;
    private final Table table;
    private final int width;
    private final List<List<Column>> inputsByKey;

    /** {@code row} names the row that a waiter means, and {@code written} lists the positions of the columns that it sets. */
    private final String waiters;

    private final String blocks;
    private long size;
    private long added;

    WaitingMoves(WrittenTable target) {
        database = target.database();
        table = target.table();
        width = target.address().size();
        inputsByKey = table.keys().stream().map(key -> key.inputs(table)).toList();
        String address = target.address().columns("a");
        waiters = database.createTemporaryTable(
                "waiters",
                "(number INTEGER PRIMARY KEY, member, position, row TEXT, awake, written, is_stuck, " + address + ")");
        blocks = database.createTemporaryTable(
                "blocks", "(waiter INTEGER, row TEXT, key, holder, obstacle, " + address + ")");
        database.createTemporaryIndex(waiters, "row");
        database.createTemporaryIndex(waiters, "awake");
        database.createTemporaryIndex(blocks, "waiter");
        database.createTemporaryIndex(blocks, "row");
    }

    long size() {
        return size;
    }

    boolean has(KeyMatch match) {
        return database.statement("SELECT 1 FROM " + waiters + " WHERE row = ?").hasRow(nameOf(match));
    }

    /** Returns the waiter's number. */
    long add(int member, long position, Optional<KeyMatch> match, @Nullable RowAddress address) {
        size++;
        Value row = address == null ? match.map(WaitingMoves::nameOf).orElse(Value.NULL) : nameOf(address.values());
        execute(
                "INSERT INTO " + waiters + " VALUES (?, ?, ?, ?, 0, '', 0, " + Sql.parameters(width) + ")",
                List.of(Value.of(++added), Value.of(member), Value.of(position), row),
                address == null ? Collections.nCopies(width, Value.NULL) : address.values());
        return added;
    }

    /** Notes what the waiter's last try ran into. Without a clash, it waits for a parent or behind another. */
    void block(long waiter, @Nullable Clash clash) {
        Value number = Value.of(waiter);
        database.statement("DELETE FROM " + blocks + " WHERE waiter = ?").execute(number);
        if (clash == null) {
            return;
        }
        String written =
                clash.written().stream().map(column -> column.position() + ",").collect(joining("", ",", ""));
        database.statement("UPDATE " + waiters + " SET written = ? WHERE number = ?")
                .execute(Value.of(written), number);
        for (Clash.Holder holder : clash.holders()) {
            execute(
                    "INSERT INTO " + blocks + " VALUES (?, ?, ?, NULL, NULL, " + Sql.parameters(width) + ")",
                    List.of(
                            number,
                            nameOf(holder.address()),
                            Value.of(table.keys().indexOf(holder.key()))),
                    holder.address());
        }
    }

    /** Ends a wait, and wakes the next waiter for the same row and, after a write, those that the row held up. */
    void remove(Waiter waiter, boolean wasWritten) {
        Value number = Value.of(waiter.number());
        String row = "(SELECT row FROM " + waiters + " WHERE number = ?1)";
        wake(
                WOKEN,
                "number = (SELECT min(number) FROM " + waiters + " WHERE number > ?1 AND row = " + row + ")",
                number);
        if (wasWritten) {
            wake(WOKEN, "number IN (SELECT waiter FROM " + blocks + " WHERE row = " + row + ")", number);
        }
        database.statement("DELETE FROM " + blocks + " WHERE waiter = ?").execute(number);
        database.statement("DELETE FROM " + waiters + " WHERE number = ?").execute(number);
        size--;
    }

    void wakeAll() {
        wake(CALLED, "1");
    }

    /** Wakes the rows that want a value which stays, and those that could be helped by nothing but a temporary value. */
    void wakeHopeless() {
        markStuck("holder <> 'MOVES'");
        wake(
                CALLED,
                "number IN (SELECT waiter FROM " + blocks
                        + " WHERE holder = 'STAYS' OR (obstacle NOTNULL AND NOT is_stuck))");
    }

    /** Wakes the rows that wait for a parent. Returns false if there are none. */
    boolean wakeChildren() {
        return wake(WOKEN, "number NOT IN (SELECT waiter FROM " + blocks + ")") > 0;
    }

    /** The next row to try, which then sleeps again. One behind another for the same row is passed over. */
    @Nullable
    Waiter nextAwake() {
        Statement first = database.statement("SELECT number, member, position, awake, EXISTS (SELECT 1 FROM " + waiters
                + " WHERE row = w.row AND number < w.number), " + Sql.join(width, i -> "a" + i, ", ") + " FROM "
                + waiters
                + " w WHERE awake > 0 ORDER BY awake, number LIMIT 1");
        while (true) {
            Waiter waiter;
            boolean isBehind;
            try (Cursor row = first.query()) {
                if (!row.next()) {
                    return null;
                }
                RowAddress address = row.value(5).isNull() ? null : new RowAddress(List.of(row.values(5, width)));
                waiter = new Waiter(
                        row.integer(0), (int) row.integer(1), row.integer(2), address, row.integer(3) == CALLED);
                isBehind = row.isTrue(4);
            }
            database.statement("UPDATE " + waiters + " SET awake = 0 WHERE number = ?")
                    .execute(Value.of(waiter.number()));
            if (!isBehind) {
                return waiter;
            }
        }
    }

    /** Decides what will become of each holder. The function decides for one that does not move. */
    void classify(Function<RowAddress, Holder> fate) {
        forEachBlock(
                "1",
                block -> set(
                        block,
                        "holder",
                        (block.holder() == Holder.MOVES ? Holder.MOVES : fate.apply(block.address())).name()));
    }

    boolean has(Holder holder) {
        return database.hasRow("SELECT 1 FROM " + blocks + " WHERE holder = ?", Value.of(holder.name()));
    }

    /** Notes why a holder cannot be parked. */
    void setObstacle(Block block, String advice) {
        set(block, "obstacle", advice);
    }

    Optional<String> findObstacle(Waiter waiter) {
        return database.statement("SELECT obstacle FROM " + blocks + " WHERE waiter = ? AND obstacle NOTNULL")
                .findFirst(row -> row.text(0), Value.of(waiter.number()));
    }

    Optional<String> findAnyObstacle() {
        return database.findFirst("SELECT obstacle FROM " + blocks + " WHERE obstacle NOTNULL", row -> row.text(0));
    }

    void forEachHolderThatGoes(Consumer<Block> visitor) {
        forEachBlock("holder = 'GOES'", visitor);
    }

    /**
     * Visits the holders whose parking lets waiting rows through, and wakes those rows if it succeeds. A row is stuck, and its holder
     * is left alone, if it waits for a value that stays for now, directly or by way of others.
     */
    void forEachHolderToPark(boolean withThoseThatGo, Predicate<Block> park) {
        markStuck("holder <> 'MOVES' AND NOT (holder = 'GOES' AND obstacle ISNULL AND " + withThoseThatGo + ")");
        // A chain that ends at a missing row needs only that one parked.
        String isFree = "NOT (SELECT is_stuck FROM " + waiters + " WHERE number = waiter)";
        forEachBlock(isFree + " AND holder = '" + (withThoseThatGo ? Holder.GOES : Holder.MOVES) + "'", block -> {
            if (park.test(block)) {
                wake(WOKEN, "number = (SELECT waiter FROM " + blocks + " WHERE rowid = ?)", Value.of(block.id()));
            }
        });
    }

    private void markStuck(String condition) {
        database.execute("WITH RECURSIVE stuck(number) AS (SELECT waiter FROM " + blocks + " WHERE " + condition
                + " UNION SELECT b.waiter FROM stuck CROSS JOIN " + waiters + " w USING (number) CROSS JOIN " + blocks
                + " b ON b.row = w.row) UPDATE " + waiters + " SET is_stuck = number IN stuck");
    }

    /** Keeps no cursor open while the visitor runs, since it may write. */
    private void forEachBlock(String condition, Consumer<Block> visitor) {
        Statement next = database.statement("SELECT rowid, key, holder, (SELECT written FROM " + waiters
                + " WHERE row = b.row ORDER BY number), " + Sql.join(width, i -> "a" + i, ", ") + " FROM " + blocks
                + " b WHERE rowid > ? AND " + condition + " ORDER BY rowid LIMIT 1");
        for (Optional<Block> block = next.findFirst(this::readBlock, Value.of(0));
                block.isPresent();
                block = next.findFirst(this::readBlock, Value.of(block.get().id()))) {
            visitor.accept(block.get());
        }
    }

    private Block readBlock(Cursor row) {
        List<Column> inputs = inputsByKey.get((int) row.integer(1));
        String written = row.text(3);
        List<Column> moving = inputs.stream()
                .filter(column -> written.contains("," + column.position() + ","))
                .toList();
        RowAddress address = new RowAddress(List.of(row.values(4, width)));
        return moving.isEmpty()
                ? new Block(row.integer(0), row.text(2).equals("GOES") ? Holder.GOES : Holder.STAYS, address, inputs)
                : new Block(row.integer(0), Holder.MOVES, address, moving);
    }

    private void set(Block block, String column, String value) {
        database.statement("UPDATE " + blocks + " SET " + column + " = ? WHERE rowid = ?")
                .execute(Value.of(value), Value.of(block.id()));
    }

    private long wake(int state, String condition, Value... values) {
        return database.statement("UPDATE " + waiters + " SET awake = max(awake, " + state + ") WHERE " + condition)
                .update(values);
    }

    private void execute(String sql, List<Value> first, List<Value> address) {
        database.statement(sql)
                .execute(Stream.concat(first.stream(), address.stream()).toArray(Value[]::new));
    }

    /** Two keys that a collation takes for one must get one name. Naming two rows alike only keeps them in order. */
    private static Value nameOf(KeyMatch match) {
        return match.stored() == null
                ? Value.of("new " + nameOf(match.key().values()).literal().toLowerCase(Locale.ROOT))
                : nameOf(match.stored().address().values());
    }

    private static Value nameOf(List<Value> address) {
        return Value.of(address.stream().map(Value::literal).collect(joining(",")));
    }
}
