package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.json.CommandLineRow;
import dev.rowkeep.input.json.JsonFile;
import dev.rowkeep.input.json.JsonRules;
import dev.rowkeep.input.rows.FileInput;
import dev.rowkeep.input.rows.InputRules;
import dev.rowkeep.input.text.TextSource;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that takes its rows from JSON or from {@code --set}. */
public final class JsonInputOptions {
    @Option(
            names = "--path",
            order = 480,
            paramLabel = "PATH",
            description = "Where the rows are inside the JSON, such as result.items. Default: the top level, or the"
                    + " one list that a reply wraps.")
    private @Nullable String path;

    @Option(
            names = "--flatten",
            order = 485,
            description = "Read {\"user\": {\"name\": ...}} into the column user_name.")
    private boolean flatten;

    @Mixin
    private SourceOptions source;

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

    /** Opens the files. Without any, the input is the {@code --set} values, or else standard input. */
    public Input open(Context context, List<String> files) {
        return open(context, files, file -> file(context, source.open(context, file), false));
    }

    /** @param format opens one of the files, or standard input for "-" */
    Input open(Context context, List<String> files, Function<String, InputFile> format) {
        if (files.isEmpty() && hasValues()) {
            if (findGiven().isPresent()) {
                throw Failure.usage(findGiven().get() + " needs a JSON file", "Name one, or - for standard input.");
            }
            return openValues(context);
        }
        if (files.isEmpty() && context.console().terminal().stdin()) {
            throw Failure.usage(
                    "there are no rows to upsert",
                    "Name a file, give one row with --set COLUMN=VALUE, or name - to type JSON here.");
        }
        return openFiles(context, files.isEmpty() ? List.of("-") : files, format);
    }

    /** @param mustBeWhole whether the stored rows that the input lacks are deleted or marked */
    InputFile file(Context context, TextSource text, boolean mustBeWhole) {
        return new JsonFile(text, new JsonRules(path, flatten, mustBeWhole), context.console());
    }

    /** One of the options given that only JSON has. */
    Optional<String> findGiven() {
        return flatten ? Optional.of("--flatten") : Optional.ofNullable(path).map(given -> "--path");
    }

    SourceOptions source() {
        return source;
    }

    private Input openFiles(Context context, List<String> files, Function<String, InputFile> format) {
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
    private Input openValues(Context context) {
        if (fileColumn != null) {
            throw Failure.usage("--file-column needs a file", "Name one, or give the column a value with --set.");
        }
        InputRules rules = new InputRules(columns.rules(), cells.rules(), Map.of(), null, columns.shape());
        return new FileInput(List.of("--set"), unused -> new CommandLineRow(values()), rules, context.console());
    }

    Optional<String> findFileColumn() {
        return Optional.ofNullable(fileColumn);
    }

    /** Whether {@code --set} is given. */
    boolean hasValues() {
        return !values.isEmpty();
    }

    private Map<String, String> values() {
        return Assignments.parse("--set", "COLUMN=VALUE", values);
    }
}
