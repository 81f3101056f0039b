package dev.rowkeep.cli.input;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.cli.shared.Context;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.json.JsonInput;
import dev.rowkeep.input.json.SetInput;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that takes its rows from JSON or from {@code --set}. */
public final class JsonInputOptions {
    @Option(
            names = "--set",
            order = 300,
            paramLabel = "COLUMN=VALUE",
            description = "Give one row here in place of a file. Repeat it for each column.")
    private List<String> values = new ArrayList<>();

    @Mixin
    private SourceOptions source;

    @Mixin
    private ColumnOptions columns;

    @Mixin
    private CellOptions cells;

    /** Opens the input. Without an argument that is the {@code --set} values, or else standard input. */
    public Input open(Context context, @Nullable String fileOrDash) {
        ColumnRules columnRules = columns.rules();
        CellRules cellRules = cells.rules();
        if (values.isEmpty()
                && fileOrDash == null
                && context.console().terminal().stdin()) {
            throw Failure.usage(
                    "there are no rows to upsert",
                    "Name a file, give one row with --set COLUMN=VALUE, or name - to type JSON here.");
        }
        if (values.isEmpty()) {
            return new JsonInput(
                    source.open(context, requireNonNullElse(fileOrDash, "-")),
                    columnRules,
                    cellRules,
                    context.console());
        }
        if (fileOrDash != null) {
            throw Failure.usage(
                    "--set gives the row, so " + fileOrDash + " cannot be read as well",
                    "Give either a file or --set. Each column needs a --set of its own.");
        }
        return new SetInput(
                Assignments.parse("--set", "COLUMN=VALUE", values), columnRules, cellRules, context.console());
    }

    public boolean addsColumns() {
        return columns.addsColumns();
    }
}
