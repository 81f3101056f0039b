package dev.rowkeep.upsert;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Input;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.upsert.row.NamedRows;
import dev.rowkeep.upsert.unique.DeferredUnique;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.table.AddressLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * Several upserts and scripts as the steps of one run. Missing rows are deleted only after all of them, so this keeps
 * track of the rows that any step has named or inserted.
 */
public final class Batch {
    private final WriteRun run;
    private final Database database;
    private final List<UpsertRun> upserts = new ArrayList<>();
    private final Map<String, NamedRows> namedRows = new HashMap<>();
    private final Map<String, DeferredUnique> deferred = new LinkedHashMap<>();

    /** The tables whose missing rows some step will delete or mark. One that the run itself creates has none. */
    private final Set<String> mirrored = new HashSet<>();

    /** The table of each upsert that has not begun, if that table is there before the run. */
    private final List<String> tablesToCome = new ArrayList<>();

    /** @param planned all the upserts of the run */
    public Batch(WriteRun run, List<UpsertRun.Options> planned) {
        this.run = run;
        database = run.database();
        Schema schema = Schema.readForUpsert(database);
        for (UpsertRun.Options upsert : planned) {
            schema.findTable(upsert.table()).map(Table::name).ifPresent(table -> {
                tablesToCome.add(table);
                if (upsert.run().missingRows() != null) {
                    mirrored.add(table);
                }
            });
        }
        mirrored.forEach(name -> namedRows.put(name, new NamedRows(database)));
    }

    public WriteRun run() {
        return run;
    }

    public UpsertRun prepare(Input input, UpsertRun.Options options, Listener listener) {
        UpsertRun upsert = new UpsertRun(run, input, options, listener, namedRows, deferred);
        upserts.add(upsert);
        String table = upsert.tableName();
        tablesToCome.remove(table);
        Optional.ofNullable(deferred.get(table))
                .ifPresent(unique -> unique.expectFurtherStep(tablesToCome.contains(table)));
        return upsert;
    }

    /** Upserts the rows of an input, and leaves its missing rows for {@link #deleteMissingRows}. */
    public void upsertRows(UpsertRun upsert) {
        try (upsert) {
            noteNewRows(upsert.tableName(), upsert::upsertRows);
            upsert.dropTemporaryTriggers();
        }
    }

    /**
     * Runs a script, which may write any table.
     *
     * @param mayRead tells whether the script may read the table of a name
     */
    public void execute(Runnable step, Predicate<String> mayRead) {
        deferred.forEach((table, unique) -> {
            if (unique.hasTemporaryValues() && mayRead.test(table)) {
                throw Failure.conflict(
                        "the script could read a temporary value in " + table
                                + ", where --defer-unique took a unique value from a missing row that is not deleted yet",
                        "Nothing was written. Put this line before those that write " + table
                                + ", or run the script with `rowkeep exec` after the batch.");
            }
            if (unique.hasWaitingRows()) {
                run.notices()
                        .note("the script runs before some rows of " + table
                                + " are written, which still wait for a unique value");
            }
        });
        noteNewRows("", step);
    }

    /** Call this after all steps, for the last one first, so that children go before their parents. */
    public void deleteMissingRows(UpsertRun upsert) {
        if (upsert.equals(upserts.get(upserts.size() - 1))) {
            deferred.values().forEach(DeferredUnique::beforeDeleting);
        }
        deleteMissingRowsAlone(upsert);
        // A row that waited for a deletion may give up a parent, which the step before this one deletes.
        if (upserts.stream()
                .takeWhile(other -> !other.equals(upsert))
                .noneMatch(other -> other.tableName().equals(upsert.tableName()))) {
            Optional.ofNullable(deferred.get(upsert.tableName())).ifPresent(DeferredUnique::finish);
        }
    }

    private void deleteMissingRowsAlone(UpsertRun upsert) {
        String table = upsert.tableName();
        if (!upsert.hasMissingRowPolicy() || !mirrored.contains(table)) {
            return;
        }
        Schema schema = upsert.resume();
        List<Table> others = upserts.stream()
                .map(UpsertRun::tableName)
                .distinct()
                .filter(name -> !name.equals(table))
                .flatMap(name -> schema.findTable(name).stream())
                .filter(AddressLog::supports)
                .toList();
        List<AddressLog> deleted = logAll(others, "DELETE");
        List<AddressLog> updated = logAll(others, "UPDATE");
        // A row with a conflict has named no stored row. And once the run is refused, more conflicts would be its
        // echoes.
        upsert.deleteMissingRows(upserts.stream()
                .anyMatch(other -> other.step().forbidsCommit()
                        || (other.tableName().equals(table) && other.step().hasConflicts())));
        upsert.dropTemporaryTriggers();
        database.execute("PRAGMA defer_foreign_keys = OFF");
        deleted.forEach(log -> refuseLostRows(log, table));
        updated.forEach(log -> warnOfChangedRows(log, table));
    }

    /** Drops each table that was created and got no row. Its columns' types would be mere guesses. */
    public void dropEmptyNewTables() {
        Schema schema = Schema.readForUpsert(database);
        for (UpsertRun upsert : upserts) {
            Step step = upsert.step();
            if (step.isEmptyNewTable()) {
                Table table = schema.findTable(upsert.tableName()).orElse(null);
                if (table != null && database.integer("SELECT EXISTS (SELECT 1 FROM " + table.quoted() + ")") == 0) {
                    database.execute("DROP TABLE " + table.quoted());
                } else {
                    step.keepCreatedTable();
                }
            }
        }
    }

    /** A step's own table is left out, because the step knows what it has inserted there. */
    private void noteNewRows(String ownTable, Runnable step) {
        Schema schema = Schema.readForUpsert(database);
        List<AddressLog> logs = mirrored.stream()
                .filter(name -> !name.equals(ownTable))
                .flatMap(name -> schema.findTable(name).stream())
                .filter(AddressLog::supports)
                .map(table -> AddressLog.ofNewAddresses(database, table))
                .toList();
        step.run();
        for (AddressLog log : logs) {
            String name = log.table().name();
            if (!log.isComplete()
                    && upserts.stream().anyMatch(upsert -> upsert.tableName().equals(name))) {
                throw Failure.usage(
                        "this drops or renames " + name + ", whose missing rows are yet to be deleted or marked",
                        "Change the table before the lines that write its rows.");
            }
            log.finish(rowsOf(log)::add);
        }
    }

    private List<AddressLog> logAll(List<Table> tables, String event) {
        return tables.stream()
                .map(table -> AddressLog.ofStoredRows(database, table, event))
                .toList();
    }

    private void refuseLostRows(AddressLog log, String parent) {
        long rows = countNamed(log);
        if (rows > 0) {
            throw Failure.conflict(
                    "with the missing rows of " + parent + ", a foreign key action or a trigger would delete "
                            + Counts.plural(rows, "row") + " of " + log.table().name() + " that another line names",
                    "Nothing was written. The inputs disagree: add those parents to the one, or take their children out of the other.");
        }
    }

    private void warnOfChangedRows(AddressLog log, String parent) {
        long rows = countNamed(log);
        if (rows > 0) {
            run.notices()
                    .warn(
                            Warning.REFERENCE_CHANGED,
                            "with the missing rows of " + parent + ", a foreign key action or a trigger changed "
                                    + Counts.plural(rows, "row") + " of "
                                    + log.table().name()
                                    + " that another line names. The report does not show that change");
        }
    }

    private long countNamed(AddressLog log) {
        NamedRows named = rowsOf(log);
        AtomicLong count = new AtomicLong();
        log.finish(address -> count.addAndGet(named.contains(address) ? 1 : 0));
        return count.get();
    }

    private NamedRows rowsOf(AddressLog log) {
        return namedRows.computeIfAbsent(log.table().name(), name -> new NamedRows(database));
    }
}
