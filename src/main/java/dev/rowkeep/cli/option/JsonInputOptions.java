package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.json.JsonFile;
import dev.rowkeep.input.json.JsonRules;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that takes its rows from JSON or from {@code --set}. */
public final class JsonInputOptions {
    @Option(
            names = "--path",
            order = 410,
            paramLabel = "PATH",
            description = "Where the rows are inside the JSON, such as result.items. Default: the top level, or the"
                    + " one list that a reply wraps.")
    private @Nullable String path;

    @Option(
            names = "--flatten",
            order = 420,
            description = "Read {\"user\": {\"name\": ...}} into the column user_name.")
    private boolean flatten;

    @Mixin
    private SourceOptions source;

    @Mixin
    private InputOptions input;

    /** Opens the files. Without any, the input is the {@code --set} values, or else standard input. */
    public Input open(Context context, List<String> files) {
        if (files.isEmpty() && input.hasValues()) {
            if (path != null || flatten) {
                throw Failure.usage(
                        (flatten ? "--flatten" : "--path") + " needs a JSON file",
                        "Name one, or - for standard input.");
            }
            return input.openValues(context);
        }
        if (files.isEmpty() && context.console().terminal().stdin()) {
            throw Failure.usage(
                    "there are no rows to upsert",
                    "Name a file, give one row with --set COLUMN=VALUE, or name - to type JSON here.");
        }
        return input.open(
                context,
                files.isEmpty() ? List.of("-") : files,
                file -> new JsonFile(source.open(context, file), new JsonRules(path, flatten), context.console()));
    }
}
