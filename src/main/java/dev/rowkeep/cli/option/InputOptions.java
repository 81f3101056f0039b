package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.json.CommandLineRow;
import dev.rowkeep.input.rows.FileInput;
import dev.rowkeep.input.rows.InputRules;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options for columns and values that every input format shares. */
final class InputOptions {
    @Option(
            names = "--set",
            order = 300,
            paramLabel = "COLUMN=VALUE",
            description =
                    "Give every row this value. Without a file, these are the one row of an upsert. May be repeated.")
    private List<String> values = new ArrayList<>();

    @Option(
            names = "--file-column",
            order = 305,
            paramLabel = "COLUMN",
            description = "Store the name of each row's file in this column.")
    private @Nullable String fileColumn;

    @Mixin
    private ColumnOptions columns;

    @Mixin
    private CellOptions cells;

    /** @param format opens one of the files, or standard input for "-" */
    Input open(Context context, List<String> files, Function<String, InputFile> format) {
        if (files.indexOf("-") != files.lastIndexOf("-")) {
            throw Failure.usage("standard input can be read only once", "Name - once.");
        }
        for (String file : files) {
            if (hasValues() && file.indexOf('=') > 0 && Files.notExists(context.path(file))) {
                throw Failure.usage(
                        "there is no file " + file,
                        "If it is a value, write " + ShellCommand.option("--set", file)
                                + ". Each column needs a --set of its own.");
            }
        }
        return new FileInput(
                files,
                format,
                new InputRules(columns.rules(), cells.rules(), values(), fileColumn, columns.shape()),
                context.console());
    }

    /** The {@code --set} values as an input of one row. */
    Input openValues(Context context) {
        if (fileColumn != null) {
            throw Failure.usage("--file-column needs a file", "Name one, or give the column a value with --set.");
        }
        InputRules rules = new InputRules(columns.rules(), cells.rules(), Map.of(), null, columns.shape());
        return new FileInput(List.of("--set"), unused -> new CommandLineRow(values()), rules, context.console());
    }

    Optional<String> findFileColumn() {
        return Optional.ofNullable(fileColumn);
    }

    boolean hasValues() {
        return !values.isEmpty();
    }

    private Map<String, String> values() {
        return Assignments.parse("--set", "COLUMN=VALUE", values);
    }
}
