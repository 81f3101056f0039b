package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.format.InputFile;
import dev.rowkeep.input.json.JsonFile;
import dev.rowkeep.input.json.JsonRules;
import dev.rowkeep.input.text.TextSource;
import java.util.List;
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

    @Mixin
    private InputOptions input;

    /** Opens the files. Without any, the input is the {@code --set} values, or else standard input. */
    public Input open(Context context, List<String> files) {
        return open(context, files, file -> file(context, source.open(context, file), false));
    }

    /** @param format opens one of the files, or standard input for "-" */
    Input open(Context context, List<String> files, Function<String, InputFile> format) {
        if (files.isEmpty() && input.hasValues()) {
            if (findGiven().isPresent()) {
                throw Failure.usage(findGiven().get() + " needs a JSON file", "Name one, or - for standard input.");
            }
            return input.openValues(context);
        }
        if (files.isEmpty() && context.console().terminal().stdin()) {
            throw Failure.usage(
                    "there are no rows to upsert",
                    "Name a file, give one row with --set COLUMN=VALUE, or name - to type JSON here.");
        }
        return input.open(context, files.isEmpty() ? List.of("-") : files, format);
    }

    /** @param mustBeWhole whether the stored rows that the input lacks are deleted or marked */
    InputFile file(Context context, TextSource text, boolean mustBeWhole) {
        return new JsonFile(text, new JsonRules(path, flatten, mustBeWhole), context.console());
    }

    /** One of the options given that only JSON has. */
    Optional<String> findGiven() {
        return flatten ? Optional.of("--flatten") : Optional.ofNullable(path).map(given -> "--path");
    }

    /** Whether {@code --set} is given. */
    boolean hasValues() {
        return input.hasValues();
    }

    SourceOptions source() {
        return source;
    }

    Optional<String> findFileColumn() {
        return input.findFileColumn();
    }
}
