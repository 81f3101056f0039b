package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.table.KeyFinder;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Stops a run whose input has no key at all, which is one mistake in the command and not one in every row. */
final class InputKeyCheck {
    static final String NO_KEY_ADVICE =
            "Name the columns that identify a row with --key. If none do, as in a bank statement, --whole-row matches by all of them. --append adds every row, on each run again.";

    private final Table table;
    private final RowPolicy policy;
    private final List<KeyFinder> keys;
    private boolean satisfied;
    private boolean sawKeylessRow;

    InputKeyCheck(Table table, RowPolicy policy, RowMatcher matcher, Optional<List<Column>> header) {
        this.table = table;
        this.policy = policy;
        this.keys = matcher.matchKeys();
        satisfied = policy.choosesMatching();
        header.ifPresent(this::checkHeader);
        if (!satisfied && keys.isEmpty()) {
            throw noKey();
        }
    }

    /** Without a header, the input's columns are those of all its rows. */
    void see(Row row) {
        if (!satisfied && row.parseError() == null) {
            satisfied = isCovered(column -> row.cell(column) != null);
            sawKeylessRow = true;
        }
    }

    void finish() {
        if (!satisfied && sawKeylessRow) {
            throw noKey();
        }
    }

    private void checkHeader(List<Column> header) {
        policy.keyColumns(table).forEach(column -> requireInHeader(header, column, "--key"));
        RowPolicy.UpdateRules updates = policy.updates();
        updates.ifNewer().forEach(name -> requireInHeader(header, table.column(name), "--if-newer"));
        for (Column column : table.columns(updates.touch())) {
            if (!header.contains(column) && policy.ifExists() != RowPolicy.IfExists.REPLACE) {
                throw Failure.usage(
                        "--touch names " + column.name() + ", which the input does not give",
                        "Give it a value, as with " + ShellCommand.option("--set", column.name() + "=2026-05-05"));
            }
        }
        if (!satisfied && !isCovered(header::contains)) {
            throw noKey();
        }
        satisfied = true;
    }

    private static void requireInHeader(List<Column> header, Column column, String option) {
        if (!header.contains(column)) {
            throw Failure.usage(
                    option + " names " + column.name() + ", which the input does not give",
                    column.isGenerated()
                            ? "It is a generated column. Name the columns that it is made from."
                            : "If the input calls it by another name, add "
                                    + ShellCommand.option("--map", "NAME=" + column.name()));
        }
    }

    private boolean isCovered(Predicate<Column> isGiven) {
        return keys.stream().anyMatch(key -> key.columns().stream().allMatch(isGiven));
    }

    private Failure noKey() {
        String known = keys.stream()
                .map(key -> key.columns().stream().map(Column::name).collect(joining(", ", "(", ")")))
                .collect(joining(" or "));
        return Failure.usage(
                keys.isEmpty()
                        ? table.name() + " has no key by which to find a stored row"
                        : "the input has no key of " + table.name() + ": it would need " + known,
                NO_KEY_ADVICE
                        + table.findImplicitRowid()
                                .filter(rowid -> keys.isEmpty())
                                .map(rowid -> "\nTo edit an export, select its " + rowid.name() + " too, and use "
                                        + ShellCommand.option("--key", rowid.name()) + ".")
                                .orElse(""));
    }
}
