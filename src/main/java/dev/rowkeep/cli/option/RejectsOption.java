package dev.rowkeep.cli.option;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.output.report.RejectsFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the conflicting rows go. */
public final class RejectsOption {

    private static final List<String> OUTPUTS = List.of("/dev/stdout", "/dev/stderr");

    @Option(
            names = "--rejects",
            order = 890,
            paramLabel = "FILE",
            description = "Save the conflicting rows in the input's format, in a dry run too. A real run without"
                    + " conflicts deletes FILE.")
    private @Nullable String file;

    /** Refuses a path that is also one of the run's other files, under any name. No inputs means standard input. */
    public void check(Context context, String database, List<String> inputs, @Nullable String undoFile) {
        if (file == null) {
            return;
        }
        if (file.equals("-")) {
            throw Failure.usage(
                    "--rejects needs a file, because stdout has the report", "Name one, such as rejects.csv.");
        }
        context.requireFolderOf("--rejects", file);
        Path rejects = context.path(file);
        if (PlainFiles.belongsTo(rejects, context.path(database))) {
            throw wouldOverwrite("the database");
        }
        if (undoFile != null && PlainFiles.isSame(rejects, context.path(undoFile))) {
            throw Failure.usage("--undo and --rejects both name " + undoFile, "Give each a file of its own.");
        }
        if (!Files.isRegularFile(rejects)) {
            return;
        }
        for (String input : inputs.isEmpty() ? List.of("-") : inputs) {
            if (PlainFiles.isSame(rejects, context.path(input.equals("-") ? "/dev/stdin" : input))) {
                throw wouldOverwrite("the input");
            }
        }
        if (OUTPUTS.stream().anyMatch(output -> PlainFiles.isSame(rejects, context.path(output)))) {
            throw wouldOverwrite("the file that the output goes to");
        }
        PlainFiles.requireNotHeldOpen(rejects, file);
    }

    public @Nullable String file() {
        return file;
    }

    public boolean isGiven() {
        return file != null;
    }

    @Nullable
    public Function<RowSource, RejectsFile> opener(Context context, boolean dryRun) {
        String name = file;
        return name == null ? null : source -> new RejectsFile(context.path(name), name, source, dryRun);
    }

    public String hint() {
        return file == null ? "--rejects FILE saves the conflicting rows." : "";
    }

    private Failure wouldOverwrite(String what) {
        return Failure.usage(
                ShellCommand.option("--rejects", requireNonNull(file)) + " would overwrite " + what,
                "Name another file.");
    }
}
