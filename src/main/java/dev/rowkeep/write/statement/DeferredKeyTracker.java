package dev.rowkeep.write.statement;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.RowConflict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Traces violations of deferred foreign keys to the writes that caused them. SQLite only counts them, and fails the
 * COMMIT. Here temporary triggers note each child row that lacks a parent and each parent key that is removed, whichever
 * statement or trigger did it.
 */
public final class DeferredKeyTracker {
    /** A child row that still has no parent, and the tag of the write that left it so. */
    public record Violation(long tag, Problem problem) {}

    private record Tracked(ForeignKey key, Table child, Address address, ParentKey parent) {}

    // What a row of the table of suspects stands for. The first two have a child's address, the last a parent's key.
    private static final int CHILD_WITHOUT_PARENT = 0;
    private static final int CHILD_OF_REMOVED_KEY = 1;
    private static final int REMOVED_KEY = 2;

    private static final int FIRST_ADDRESS_COLUMN = 3;

    private final Database database;
    private final List<Tracked> tracked = new ArrayList<>();
    private final String suspects;

    DeferredKeyTracker(Database database, Schema schema, List<ForeignKey> keys) {
        this.database = database;
        int width = 1;
        for (ForeignKey key : keys) {
            if (canTrack(schema, key)) {
                Table child = schema.table(key.child());
                Address address = Address.find(child).orElseThrow();
                tracked.add(new Tracked(key, child, address, ParentKey.of(schema, key)));
                width = Math.max(width, Math.max(address.size(), key.columns().size()));
            }
        }
        suspects = database.createTemporaryTable(
                "suspects",
                "(tag, fk, kind, " + Sql.join(width, i -> "a" + i, ", ")
                        + Sql.join(width, i -> ", n" + i + " NUMERIC", "") + ")");
        database.createTemporaryIndex(suspects, "tag");
        IntStream.range(0, tracked.size()).forEach(this::createTriggers);
    }

    /** Defers all foreign keys until the transaction ends, and tracks them. */
    public static DeferredKeyTracker deferAll(Database database, Schema schema) {
        database.execute("PRAGMA defer_foreign_keys = ON");
        return new DeferredKeyTracker(
                database, schema, database.enforcesForeignKeys() ? schema.foreignKeys() : List.of());
    }

    /** Tracks all foreign keys on a connection where SQLite does not enforce them. */
    public static DeferredKeyTracker trackAll(Database database, Schema schema) {
        return new DeferredKeyTracker(database, schema, schema.foreignKeys());
    }

    /** False if the parent columns are missing, which makes SQLite refuse any write, or a child row has no address. */
    public static boolean canTrack(Schema schema, ForeignKey key) {
        return key.parentColumns().size() == key.columns().size()
                && schema.entries().stream().anyMatch(entry -> entry.isOrdinaryTable() && key.refersTo(entry.name()))
                && key.parentColumns().stream()
                        .allMatch(name ->
                                schema.table(key.parent()).findColumn(name).isPresent())
                && Address.find(schema.table(key.child())).isPresent();
    }

    /** Blames the writes since the last call on this tag, such as a line. */
    public void blame(long tag) {
        if (!tracked.isEmpty()) {
            database.statement("UPDATE " + suspects + " SET tag = ? WHERE tag IS NULL")
                    .execute(Value.of(tag));
        }
    }

    /** Lets the writes since the last {@link #blame} leave a child without its parent under this key. */
    public void excuse(ForeignKey key) {
        for (int number = 0; number < tracked.size(); number++) {
            if (tracked.get(number).key().equals(key)) {
                database.statement("DELETE FROM " + suspects + " WHERE tag IS NULL AND fk = ? AND kind = "
                                + CHILD_WITHOUT_PARENT)
                        .execute(Value.of(number));
            }
        }
    }

    /** Whether any write so far may have left a violation. */
    public boolean hasSuspects() {
        return database.statement("SELECT 1 FROM " + suspects).hasRow();
    }

    /** Visits the first violation of each tag, in the order of the tags. */
    public void forEachViolation(Consumer<Violation> visitor) {
        database.statement("SELECT DISTINCT fk FROM " + suspects + " WHERE kind = " + REMOVED_KEY)
                .list(row -> (int) row.integer(0))
                .forEach(this::findChildrenOfRemovedKeys);
        Value reported = null;
        try (Cursor suspect = database.statement(
                        "SELECT * FROM " + suspects + " WHERE kind <> " + REMOVED_KEY + " ORDER BY tag")
                .query()) {
            while (suspect.next()) {
                Optional<Problem> problem = suspect.value(0).equals(reported) ? Optional.empty() : findProblem(suspect);
                if (problem.isPresent()) {
                    reported = suspect.value(0);
                    visitor.accept(new Violation(suspect.integer(0), problem.get()));
                }
            }
        }
    }

    /** Refuses the write that was just made if it left a violation. */
    void check() throws RowConflict {
        if (!hasSuspects()) {
            return;
        }
        List<Violation> violations = new ArrayList<>();
        forEachViolation(violations::add);
        database.statement("DELETE FROM " + suspects).execute();
        if (!violations.isEmpty()) {
            throw new RowConflict(violations.get(0).problem());
        }
    }

    /** One join for all keys, because a search for each would scan a child table that has no index each time. */
    private void findChildrenOfRemovedKeys(int number) {
        Tracked each = tracked.get(number);
        ForeignKey key = each.key();
        String refersToKey = Sql.join(
                key.columns().size(),
                i -> "s." + keyColumn(each, i) + " COLLATE "
                        + Sql.quote(parentColumn(each, i).collation()) + " = c."
                        + Sql.quote(key.columns().get(i)),
                " AND ");
        database.statement("INSERT INTO " + suspects + " (tag, fk, kind, "
                        + each.address().columns("a")
                        + ") SELECT s.tag, s.fk, " + CHILD_OF_REMOVED_KEY + ", "
                        + each.address().of("c") + " FROM "
                        + suspects
                        + " AS s JOIN " + each.child().quoted() + " AS c ON " + refersToKey + " WHERE +s.fk = " + number
                        + " AND +s.kind = " + REMOVED_KEY + " AND "
                        + each.parent().isOrphan("c"))
                .execute();
    }

    private Optional<Problem> findProblem(Cursor suspect) {
        Tracked each = tracked.get((int) suspect.integer(1));
        ForeignKey key = each.key();
        boolean parentWasRemoved = suspect.integer(2) == CHILD_OF_REMOVED_KEY;
        String atAddress = Sql.join(each.address().terms(), term -> term.collated() + " = ?", " AND ");
        return database.statement("SELECT " + Sql.quoteAll(key.columns()) + " FROM "
                        + each.child().quoted() + " AS c WHERE " + atAddress + " AND "
                        + each.parent().isOrphan("c"))
                .findFirst(
                        child -> List.of(child.values(0, key.columns().size())),
                        suspect.values(FIRST_ADDRESS_COLUMN, each.address().size()))
                .map(values ->
                        parentWasRemoved ? Problem.remainingChild(key, values) : Problem.missingParent(key, values));
    }

    private void createTriggers(int number) {
        Tracked each = tracked.get(number);
        ForeignKey key = each.key();
        String addressColumns = each.address().columns("a");
        String noteChild = note(
                number, CHILD_WITHOUT_PARENT, addressColumns, each.address().of("new"));
        String suspectHasMoved = "(" + each.address().of("old") + ") <> ("
                + each.address().of("new") + ") AND "
                + each.parent().isOrphan("new") + " AND EXISTS (SELECT 1 FROM "
                + suspects + " WHERE fk = " + number + " AND kind = " + CHILD_WITHOUT_PARENT + " AND (" + addressColumns
                + ") = ("
                + each.address().of("old") + "))";
        createTrigger("INSERT", key.child(), each.parent().isOrphan("new"), noteChild);
        createTrigger(
                "UPDATE",
                key.child(),
                changed(key.columns()) + " AND " + each.parent().isOrphan("new"),
                noteChild);
        createTrigger("UPDATE", key.child(), suspectHasMoved, noteChild);
        String noteKey = note(
                number,
                REMOVED_KEY,
                Sql.join(key.columns().size(), i -> keyColumn(each, i), ", "),
                Sql.join(
                        key.columns().size(),
                        i -> "old." + parentColumn(each, i).quoted(),
                        ", "));
        createTrigger("DELETE", key.parent(), "1", noteKey);
        createTrigger("UPDATE", key.parent(), changed(key.parentColumns()), noteKey);
    }

    private String note(int number, int kind, String columns, String values) {
        return "INSERT INTO " + suspects + " (fk, kind, " + columns + ") VALUES (" + number + ", " + kind + ", "
                + values + ")";
    }

    private void createTrigger(String event, String table, String condition, String action) {
        database.createTemporaryTrigger("AFTER " + event, table, condition, action + ";");
    }

    /** The column for a part of a removed key. It has the parent's kind of affinity, so that it compares as that does. */
    private static String keyColumn(Tracked each, int part) {
        return (parentColumn(each, part).affinity().isNumeric() ? "n" : "a") + part;
    }

    private static Column parentColumn(Tracked each, int part) {
        return requireNonNull(each.parent().terms().get(part).column());
    }

    private static String changed(List<String> columns) {
        return columns.stream()
                .map(column -> "old." + Sql.quote(column) + " IS NOT new." + Sql.quote(column) + " COLLATE BINARY")
                .collect(joining(" OR ", "(", ")"));
    }
}
