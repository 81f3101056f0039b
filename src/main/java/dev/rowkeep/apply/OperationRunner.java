package dev.rowkeep.apply;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.TransactionEnded;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** Runs operations one by one, reports their outcomes, and makes the checks that wait until the end. */
final class OperationRunner {

    /** A view has no address but the columns by which an operation names its rows. */
    private record Use(String table, boolean namesRowid, List<Column> viewKey) {}

    private final String inputName;
    private final WriteRun run;
    private final Step step;
    private final Schema schema;
    private final Map<String, Table> byTypedName = new HashMap<>();
    private final Map<Use, TableOperations> prepared = new HashMap<>();
    private final RowCountChecks rowCounts;
    private final RowNames names;
    private final SuspendedChecks checks;
    private final ForeignKeyEnforcement foreignKeys;

    private boolean isActive = true;
    private boolean reportsInLineOrder = true;

    OperationRunner(WriteRun run, Step step, Schema schema, ForeignKeyEnforcement foreignKeys, String inputName) {
        Database database = run.database();
        this.run = run;
        this.step = step;
        this.schema = schema;
        this.inputName = inputName;

        this.foreignKeys = foreignKeys;

        rowCounts = new RowCountChecks(database, schema, run.notices());
        names = new RowNames(database);
        checks = new SuspendedChecks(database, schema);
        run.addLastCheck(rowCounts::verify);
    }

    /** False once a trigger has rolled back the transaction. Any further write would commit by itself. */
    boolean isActive() {
        return isActive;
    }

    boolean hasConflicts() {
        return step.hasConflicts();
    }

    /** Has the report list outcomes as they come, for operations that do not run in the order of their lines. */
    void reportInRunningOrder() {
        reportsInLineOrder = false;
    }

    /** Reports a line that is no operation. */
    Optional<Operation> parse(InputRecord line) {
        try {
            return Optional.of(OperationParser.parse(line));
        } catch (RowConflict conflict) {
            reportConflict(line.line(), conflict.problem());
            return Optional.empty();
        }
    }

    /** @param orphanKeys the foreign keys under which the operation may leave its row without a parent */
    void run(Operation operation, List<String> orphanKeys) {
        try {
            Table table = table(operation);
            Consumer<Outcome> outcomes = outcome -> {
                report(outcome, table.name());
                foreignKeys.after(outcome, table, orphanKeys);
                rowCounts.add(outcome, table);
                names.define(operation, outcome);
            };
            Map<String, Value> rowids = names.resolve(operation.refs());
            if (rowids.containsValue(Value.NULL)) {
                outcomes.accept(new Outcome.Skipped(
                        operation.line(), new Identity(null, Tuple.EMPTY), "a row that it refers to failed"));
                return;
            }
            Operation resolved = rowids.isEmpty() ? operation : operation.resolved(rowids);
            if (operation.kind() != Operation.Kind.ASSERT && rowCounts.start(table)) {
                run.undo().beforeWriting(schema, table);
            }
            checks.prepare(resolved, table);
            foreignKeys.before(resolved, table);
            operations(resolved).run(resolved, outcomes);
        } catch (RowConflict conflict) {
            reportConflict(operation.line(), conflict.problem());
        } catch (TransactionEnded ended) {
            reportConflict(operation.line(), ended.problem());
            isActive = false;
        } catch (Failure failure) {
            throw atLine(operation, failure);
        }
    }

    /** Runs an {@code assert} without reporting it. */
    Optional<Outcome.Conflict> findMismatch(Operation assertion) {
        List<Outcome> outcomes = new ArrayList<>(1);
        try {
            operations(assertion).run(assertion, outcomes::add);
        } catch (Failure failure) {
            throw atLine(assertion, failure);
        }
        return outcomes.get(0) instanceof Outcome.Conflict conflict ? Optional.of(conflict) : Optional.empty();
    }

    /** The table is empty where it is not known. */
    void report(Outcome outcome, String table) {
        step.add(reportsInLineOrder ? outcome.line() : 0, outcome, new Origin.Line(table, null));
    }

    void countProgress(DoubleSupplier fractionDone) {
        step.countProgress(fractionDone);
    }

    /** Reports the conflicts that only the final state shows. */
    void finish() {
        if (isActive) {
            checks.findConflict().ifPresent(conflict -> report(conflict, ""));
            foreignKeys.finish((counted, conflict) -> {
                step.tally().retract(counted);
                report(conflict, "");
            });
        }
    }

    private Table table(Operation operation) {
        return byTypedName.computeIfAbsent(operation.table(), schema::table);
    }

    private TableOperations operations(Operation operation) {
        Table table = table(operation);

        boolean namesRowid = table.rowid() == Table.Rowid.IMPLICIT
                && (namesRowid(table, operation.where().keySet())
                        || namesRowid(table, operation.values().keySet()));
        List<Column> viewKey = table.type() == Table.Type.VIEW ? viewKey(table, operation) : List.of();
        return prepared.computeIfAbsent(new Use(table.name(), namesRowid, viewKey), use -> {
            Table shape =
                    namesRowid ? table.withRowidColumn(table.findRowidSql().orElseThrow()) : table;
            return new TableOperations(new WrittenTable(run.database(), schema, shape, viewKey), run.notices());
        });
    }

    private static boolean namesRowid(Table table, Set<String> names) {
        for (String name : names) {
            if (table.isRowidName(name)) {
                return true;
            }
        }
        return false;
    }

    private static List<Column> viewKey(Table view, Operation operation) {
        if (operation.kind() == Operation.Kind.UPSERT || operation.kind() == Operation.Kind.INSERT) {
            return operation.key().stream().map(view::column).distinct().toList();
        }
        return operation.where().isEmpty() || operation.kind() == Operation.Kind.ASSERT
                ? view.columns()
                : operation.where().keySet().stream().map(view::column).toList();
    }

    private void reportConflict(long line, Problem problem) {
        report(new Outcome.Conflict(line, Tuple.EMPTY, problem), "");
    }

    private Failure atLine(Operation operation, Failure failure) {
        String message = new Place(inputName, operation.line()) + ": " + failure.getMessage();
        return new Failure(failure.kind(), message, failure.advice()).causedBy(failure);
    }

    /** The rowids of the rows that {@code as} has named. A name that is given again means the later row. */
    private static final class RowNames {
        private final Statement save;
        private final Statement find;

        RowNames(Database database) {
            String names = database.createTemporaryTable("names", "(name TEXT PRIMARY KEY, row) WITHOUT ROWID");
            save = database.statement("REPLACE INTO " + names + " VALUES (?, ?)");
            find = database.statement("SELECT row FROM " + names + " WHERE name = ?");
        }

        /** Saves the operation's name, if it has one. The name of a row whose operation failed stands for NULL. */
        void define(Operation operation, Outcome outcome) {
            if (operation.name() != null) {
                Long rowid = outcome instanceof Outcome.Accepted accepted
                        ? accepted.row().rowid()
                        : null;
                save.execute(Value.of(operation.name()), rowid == null ? Value.NULL : Value.of(rowid));
            }
        }

        /** The rowid for each column; NULL where the operation that named the row failed. */
        Map<String, Value> resolve(Map<String, String> refs) throws RowConflict {
            Map<String, Value> rowids = new LinkedHashMap<>();
            for (Map.Entry<String, String> ref : refs.entrySet()) {
                String name = ref.getValue();
                rowids.put(
                        ref.getKey(),
                        find.findFirst(row -> row.value(0), Value.of(name))
                                .orElseThrow(() -> new RowConflict(
                                        Reason.MALFORMED,
                                        "refs names the row " + name + ", but no earlier operation has that name",
                                        "Give an earlier operation \"as\": \"" + name + "\".")));
            }
            return rowids;
        }
    }
}
