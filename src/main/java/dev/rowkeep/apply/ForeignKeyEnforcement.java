package dev.rowkeep.apply;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.DeferredKeyTracker;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import java.util.List;
import java.util.function.BiConsumer;

/** Checks the foreign keys once all operations have run, in time that grows with the rows and not with their square. */
final class ForeignKeyEnforcement {
    /** Who enforces the foreign keys. */
    enum Mode {
        /** SQLite does, unless the user has turned that off. The tracker only traces a violation to its line. */
        SQLITE,
        /** Only the tracker does, which spares SQLite's scans of the child tables. */
        TRACKER,
        /** Only the tracker does, so that no foreign key action runs. */
        UNDO
    }

    private static final List<Outcome.Kind> KINDS = List.of(Outcome.Kind.values());

    private final DeferredKeyTracker tracker;
    private final ForeignKeyIndexes indexes;

    /** Call this inside the transaction. */
    ForeignKeyEnforcement(Database database, Schema schema, Mode mode) {
        if (mode == Mode.TRACKER && !trackerSuffices(database, schema)) {
            throw Failure.database(
                    "another program changed the schema of " + database.name() + " during the run",
                    "Run the command again.");
        }
        tracker = mode == Mode.SQLITE
                ? DeferredKeyTracker.deferAll(database, schema)
                : DeferredKeyTracker.trackAll(database, schema);
        indexes = new ForeignKeyIndexes(database, schema);
    }

    /** Call this before the transaction, inside which SQLite's enforcement cannot be turned off. */
    static Mode chooseMode(Database database, boolean isUndo) {
        if (!database.enforcesForeignKeys()) {
            return Mode.SQLITE;
        }
        Mode mode = isUndo ? Mode.UNDO : Transaction.snapshot(database, () -> chooseQuickerMode(database));
        if (mode != Mode.SQLITE) {
            database.execute("PRAGMA foreign_keys = OFF");
        }
        return mode;
    }

    void before(Operation operation, Table table) {
        if (operation.kind() == Operation.Kind.DELETE) {
            indexes.beforeDeletingFrom(table);
        }
    }

    /** Blames the writes since the last outcome on this one. */
    void after(Outcome outcome, Table table, List<String> orphanKeys) {
        for (ForeignKey key : orphanKeys.isEmpty() ? List.<ForeignKey>of() : table.foreignKeys()) {
            if (orphanKeys.contains(UndoFormat.nameOf(key))) {
                tracker.excuse(key);
            }
        }
        // The tag also tells how the row was counted, in case it must be counted as a conflict after all.
        tracker.blame(outcome.line() * KINDS.size() + KINDS.indexOf(outcome.kind()));
        if (outcome instanceof Outcome.Updated updated) {
            indexes.countUpdate(table, updated.changes());
        } else if (outcome instanceof Outcome.Deleted
                || (outcome instanceof Outcome.Inserted && tracker.hasSuspects())) {
            indexes.countScans(table, 1);
        }
    }

    /** Passes on each violation, with the kind of outcome that its row was counted as. */
    void finish(BiConsumer<Outcome.Kind, Outcome.Conflict> violations) {
        tracker.forEachViolation(violation -> violations.accept(
                KINDS.get((int) (violation.tag() % KINDS.size())),
                new Outcome.Conflict(violation.tag() / KINDS.size(), Tuple.EMPTY, violation.problem())));
        indexes.drop();
    }

    private static Mode chooseQuickerMode(Database database) {
        Schema schema = Schema.read(database);
        return trackerSuffices(database, schema)
                        && !schema.foreignKeys().stream().allMatch(key -> ForeignKeyIndexes.isIndexed(schema, key))
                ? Mode.TRACKER
                : Mode.SQLITE;
    }

    /** The tracker runs no actions, and it would not see the rows that a trigger's REPLACE removes. */
    private static boolean trackerSuffices(Database database, Schema schema) {
        return Trigger.readAll(database).isEmpty()
                && schema.foreignKeys().stream()
                        .allMatch(key -> !key.changesChildren() && DeferredKeyTracker.canTrack(schema, key))
                // This fails if the parent columns of a foreign key are no key, which SQLite should then report.
                && database.canPrepare("PRAGMA main.foreign_key_check");
    }
}
