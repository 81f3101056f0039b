package dev.rowkeep.upsert.unique;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.schema.WriteEffects;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Moves the holders of wanted values to {@link ParkedValues}, where no trigger and no child row can see that. */
final class Parking {
    private final WriteRun run;
    private final WrittenTable target;
    private final Database database;
    private final Table table;
    private final ParkedValues parked;
    private final Map<String, Optional<String>> triggerObstacles = new HashMap<>();
    private @Nullable RowWriter writer;
    private boolean ignoresChecks;

    Parking(WriteRun run, WrittenTable target) {
        this.run = run;
        this.target = target;
        database = target.database();
        table = target.table();
        parked = new ParkedValues(target);
    }

    /** Parks the holders that will be deleted, or else those that wait themselves, and wakes the rows that they held up. */
    void makeRoom(WaitingMoves waiting, WaitingMoves.Holder holders) {
        boolean forDeletion = holders == WaitingMoves.Holder.GOES;
        if (!waiting.has(holders)) {
            return;
        }
        if (forDeletion) {
            waiting.forEachHolderThatGoes(block -> {
                if (usableColumns(block).isEmpty()) {
                    waiting.setObstacle(block, describeObstacle(block));
                }
            });
        }
        writer = null;
        // Parking is no change to the data, so a trigger that stamps or logs every update must not count it.
        List<String> triggers = table.triggers().stream()
                .filter(trigger -> trigger.event() == Trigger.Event.UPDATE)
                .map(Trigger::name)
                .toList();
        run.transaction()
                .withoutTriggers(
                        triggers,
                        () -> waiting.forEachHolderToPark(forDeletion, block -> {
                            boolean isParked = park(block);
                            if (!isParked) {
                                waiting.setObstacle(block, describeObstacle(block));
                            }
                            return isParked;
                        }));
        ignoreChecks(false);
    }

    /** Returns the outcome of a row as it would be had the row never been parked. */
    Outcome finish(RowAddress address, Outcome outcome) {
        return parked.restate(address, outcome);
    }

    /** Whether a row that is still there has a temporary value. */
    boolean holdsValues() {
        return parked.hasStoredRow();
    }

    private boolean park(WaitingMoves.Block block) {
        List<Column> columns = usableColumns(block);
        StoredRow row = target.read(block.address(), block.columns()).stream()
                .findFirst()
                .orElse(null);
        if (row == null || parked.isParked(block.address(), block.columns())) {
            return true;
        }
        if (writer == null) {
            writer = RowWriter.of(target, RowWriter.ForeignKeys.CHECK_EACH_ROW);
        }
        if (parked.park(row, columns, writer)) {
            return true;
        }
        if (columns.isEmpty()
                || ignoresChecks
                || !table.hasCheck()
                || database.integer("PRAGMA ignore_check_constraints") == 1) {
            return false;
        }
        // The constraints may allow no further value at all. They judge the row again when it gets its real one.
        run.undo().beforeIgnoringChecks(table);
        ignoreChecks(true);
        return parked.park(row, columns, writer);
    }

    /** Each switch makes SQLite compile every statement again, so it is not made for each row. */
    private void ignoreChecks(boolean ignore) {
        if (ignoresChecks != ignore) {
            ignoresChecks = ignore;
            database.execute("PRAGMA ignore_check_constraints = " + ignore);
        }
    }

    private List<Column> usableColumns(WaitingMoves.Block block) {
        return block.columns().stream()
                .filter(column -> !table.primaryKeyColumns().contains(column)
                        && findObstacle(block, column).isEmpty())
                .toList();
    }

    private String describeObstacle(WaitingMoves.Block block) {
        return block.columns().stream()
                .flatMap(column -> findObstacle(block, column).stream())
                .findFirst()
                .map(obstacle -> "The other row would have to pass through a temporary value, and " + obstacle)
                .orElse("The other row takes no temporary value, so change it first.");
    }

    private Optional<String> findObstacle(WaitingMoves.Block block, Column column) {
        return triggerObstacles
                .computeIfAbsent(
                        block.holder() + " " + column.name(),
                        first -> findTrigger(column, block.holder())
                                .map(trigger -> "the trigger " + trigger.name() + " would see that. "
                                        + ShellCommand.option("--skip-trigger", trigger.name()) + " leaves it out."))
                .or(() -> findChild(block.address(), column)
                        .map(key -> "rows of " + key.child() + " refer to it by " + column.name()
                                + ". Change those first."));
    }

    /** A missing row stays parked while later steps run, so any trigger may meet it. In a ring only the table's own writes do. */
    private Optional<Trigger> findTrigger(Column column, WaitingMoves.Holder holder) {
        Trigger.Event end = holder == WaitingMoves.Holder.GOES ? Trigger.Event.DELETE : Trigger.Event.UPDATE;
        List<Trigger> fired = end == Trigger.Event.DELETE
                ? Trigger.readAll(database)
                : new WriteEffects(target.schema(), List.of(table), List.of(Trigger.Event.INSERT, end)).triggers();
        List<Column> affected = withGenerated(column);
        return fired.stream()
                .filter(trigger -> {
                    boolean isOwn = Sql.sameName(trigger.table(), table.name());
                    // An undo passes back through the temporary value, and fires the triggers as it does.
                    boolean isUndone = run.hasUndoFile()
                            && isOwn
                            && (trigger.event() == Trigger.Event.UPDATE || end == Trigger.Event.DELETE);
                    return affected.stream()
                            .anyMatch(seen -> trigger.queries(table.name(), seen.name())
                                    || (isOwn
                                            && (trigger.event() == end || isUndone)
                                            && trigger.reads("old", seen.name()))
                                    || (isUndone && trigger.reads("new", seen.name())));
                })
                .findFirst();
    }

    private Optional<ForeignKey> findChild(RowAddress row, Column column) {
        List<Column> affected = withGenerated(column);
        return target.schema().referencesTo(table).stream()
                .filter(key -> key.parentColumns().size() == key.columns().size())
                .filter(key -> key.parentColumns().stream()
                        .flatMap(name -> table.findColumn(name).stream())
                        .anyMatch(affected::contains))
                .filter(key -> database.statement(
                                "SELECT 1 FROM (SELECT * FROM " + table.quoted() + " WHERE " + target.atAddress()
                                        + ") p, main." + Sql.quote(key.child()) + " c WHERE " + key.joinSql("p.", "c."))
                        .hasRow(row.toArray()))
                .findFirst();
    }

    private List<Column> withGenerated(Column column) {
        return table.columns().stream()
                .filter(other -> other.equals(column)
                        || (other.isGenerated()
                                && Key.columnsIn(table, other.quoted()).contains(column)))
                .toList();
    }
}
