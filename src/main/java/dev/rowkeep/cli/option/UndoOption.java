package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.report.UndoFile;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the operations go that take a run back. */
public final class UndoOption {
    @Option(
            names = "--undo",
            order = 895,
            paramLabel = "FILE",
            description = "Write a new FILE with which `rowkeep apply` takes this run back.")
    private @Nullable String file;

    public @Nullable String file() {
        return file;
    }

    /** Call this once the database is open, before the run changes its schema. Null without the option. */
    public @Nullable UndoFile open(
            Context context, Database database, SkipTriggerOption skippedTriggers, boolean commitsInSteps) {
        if (file == null) {
            return null;
        }
        if (file.equals("-")) {
            throw Failure.usage("--undo needs a file, because stdout has the report", "Name one, such as undo.jsonl.");
        }
        Path path = context.path(file);
        if (PlainFiles.belongsTo(path, database.file())) {
            throw Failure.usage("--undo " + file + " would overwrite the database", "Name another file.");
        }

        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw Failure.usage(
                    "--undo " + file + " already exists",
                    "It may be the only way to take an earlier run back. Name another file, or delete this one.");
        }
        UndoFile.RunOptions run = new UndoFile.RunOptions(commitsInSteps, skippedTriggers.names());
        return new UndoFile(path, file, database, run, context.console());
    }
}
