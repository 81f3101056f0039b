package dev.rowkeep.apply;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.KeyIndex;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the steps of an undo file from the last to the first, each only if its rows are still as the run left them. */
final class UndoRun {
    private final Database database;
    private final Schema schema;
    private final OperationRunner runner;
    private final Notices notices;
    private final Map<String, Map<String, Value>> defaultsOfNewColumns = new HashMap<>();
    private final KeyIndex reportedRows;
    private boolean hasChangedRows;
    private long linesDone;
    private long lines;

    UndoRun(Database database, Schema schema, OperationRunner runner, Notices notices) {
        this.database = database;
        this.schema = schema;
        this.runner = runner;
        this.notices = notices;
        reportedRows = new KeyIndex(database, List.of("BINARY"));
        runner.reportInRunningOrder();
    }

    void run(TextSource source) {
        try (UndoSteps file = new UndoSteps(source)) {
            List<UndoSteps.Step> steps = file.read(notices);
            lines = steps.stream().mapToLong(UndoSteps.Step::operations).sum();
            TriggerWriteFilter filter = new TriggerWriteFilter(
                    database,
                    steps.stream()
                            .flatMap(step -> step.tables().stream())
                            .distinct()
                            .flatMap(name -> schema.findTable(name).stream())
                            .toList());
            for (UndoSteps.Step step : steps) {
                if (!step.isConfirmed() && !wasCommitted(file, step)) {
                    notices.warn(
                            Warning.UNDO_STEP_SKIPPED,
                            "step " + step.number() + " of " + source.name()
                                    + " is passed over: the run ended at its commit, and the database has none of its changes");
                } else if (!runner.hasConflicts()) {
                    file.forEachLine(step, line -> run(line, filter));
                }
            }
            if (!runner.hasConflicts()) {
                filter.forEachConflict(conflict -> runner.report(conflict, ""));
            }
        }
    }

    /** Returns false once it is plain that nothing will be written. A step's checks come first, and are all reported. */
    private boolean run(UndoSteps.Line line, TriggerWriteFilter filter) {
        Operation operation = runner.parse(line.operation()).orElse(null);
        if (operation == null || (operation.kind() != Operation.Kind.ASSERT && hasChangedRows)) {
            return false;
        }
        if (operation.kind() == Operation.Kind.ASSERT) {
            runner.findMismatch(withNewColumns(operation)).ifPresent(conflict -> reportChangedRow(conflict, operation));
        } else {
            filter.allowNextWrite(operation.line(), operation.kind() == Operation.Kind.DELETE);
            runner.run(operation, line.orphanKeys());
        }
        linesDone++;
        runner.countProgress(() -> (double) linesDone / lines);
        return runner.isActive();
    }

    private void reportChangedRow(Outcome.Conflict conflict, Operation check) {
        hasChangedRows = true;
        if (!reportedRows.add(List.of(identify(check)))) {
            return;
        }
        Problem problem = new Problem(
                Reason.EXPECT,
                conflict.problem().message(),
                "The row is not as the run left it. Take later runs back first, or correct it by hand.");
        runner.report(new Outcome.Conflict(conflict.line(), Tuple.EMPTY, problem), check.table());
    }

    /**
     * Judges a step that has no mark by its rows. It was committed if all are as it left them, or if any is that it
     * certainly changed. A row that it checks twice may have ended as it began, and so proves nothing.
     */
    private boolean wasCommitted(UndoSteps file, UndoSteps.Step step) {
        if (file.forEachLine(step, line -> findCheck(line).map(this::holds).orElse(true))) {
            return true;
        }
        String rows = database.createTemporaryTable("unchanged", "(row)");
        file.forEachLine(step, line -> {
            findCheck(line)
                    .filter(this::holds)
                    .ifPresent(check -> database.statement("INSERT INTO " + rows + " VALUES (?)")
                            .execute(identify(check)));
            return true;
        });
        return database.hasRow("SELECT 1 FROM " + rows + " GROUP BY row HAVING count(*) = 1");
    }

    private Optional<Operation> findCheck(UndoSteps.Line line) {
        return runner.parse(line.operation()).filter(operation -> operation.kind() == Operation.Kind.ASSERT);
    }

    /** False too if the table or a column is missing, which the step would have created. */
    private boolean holds(Operation check) {
        return schema.findTable(check.table())
                        .filter(table -> check.values().keySet().stream()
                                .allMatch(name -> table.findColumn(name).isPresent()))
                        .isPresent()
                && runner.findMismatch(check).isEmpty();
    }

    private static Value identify(Operation check) {
        return Value.of(check.where().values().stream()
                .map(Value::literal)
                .collect(joining(",", Sql.quote(check.table()), "")));
    }

    /** A column that was added after the run must still have its default, or the row holds later work. */
    private Operation withNewColumns(Operation check) {
        // A virtual table cannot gain a column. Files of the second release merely leave out FTS4's language.
        if (check.expect() != null || schema.table(check.table()).type() == Table.Type.VIRTUAL) {
            return check;
        }
        Map<String, Value> defaults = defaultsOfNewColumns.computeIfAbsent(check.table(), name -> {
            WrittenTable target = new WrittenTable(database, schema, schema.table(name), List.of());
            List<String> known = Stream.concat(check.where().keySet().stream(), check.values().keySet().stream())
                    .map(Sql::fold)
                    .toList();
            return target.writableColumns().stream()
                    .filter(column -> !known.contains(Sql.fold(column.name())))
                    .collect(Collectors.toMap(Column::name, target::defaultOf));
        });
        return defaults.isEmpty() ? check : check.withMoreValues(defaults);
    }
}
