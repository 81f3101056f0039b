package dev.rowkeep.cli.option;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.output.report.UndoFile;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.WriteRun;
import dev.rowkeep.write.model.UndoRecorder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that writes rows, so that it can leave triggers out and write an undo file. */
public abstract class UndoableCommand extends TransactionCommand {
    @Option(
            names = "--skip-trigger",
            order = 730,
            paramLabel = "NAME",
            description = "Do not fire this trigger. It stays in the file. May be repeated.")
    private List<String> skippedTriggers = new ArrayList<>();

    @Option(
            names = "--undo",
            order = 895,
            paramLabel = "FILE",
            description = "Write a new FILE with which `rowkeep apply` takes this run back.")
    private @Nullable String undoFile;

    protected final @Nullable String undoFile() {
        return undoFile;
    }

    /** Begins the run with the write lock. Read the schema only afterwards, and it lacks the skipped triggers. */
    protected final WriteRun begin(Context context, Database database) {
        return begin(context, database, Transaction.Lock.IMMEDIATE, List.of(), false);
    }

    /**
     * @param moreSkipped the triggers that the input asks to leave out
     * @param commitsInSteps whether other programs may write between the run's transactions
     */
    protected final WriteRun begin(
            Context context,
            Database database,
            Transaction.Lock lock,
            List<String> moreSkipped,
            boolean commitsInSteps) {
        Map<String, String> skipped = new LinkedHashMap<>();
        Stream.concat(skippedTriggers.stream(), moreSkipped.stream())
                .forEach(name -> skipped.putIfAbsent(Sql.fold(name), name));
        Transaction transaction = Transaction.begin(database, lock, List.copyOf(skipped.values()));
        for (String name : skipped.values()) {
            context.console().note("the trigger " + name + " is left out of this run, so what it would do is not done");
        }
        try {
            UndoRecorder undo =
                    undoFile == null ? UndoRecorder.NONE : openUndoFile(undoFile, context, database, commitsInSteps);
            return new WriteRun(database, transaction, isDryRun(), undo, context.console());
        } catch (Failure failure) {
            transaction.close();
            throw failure;
        }
    }

    @Override
    final void checkOptions(Context context) {
        if (undoFile == null) {
            return;
        }
        if (undoFile.equals("-")) {
            throw Failure.usage("--undo needs a file, because stdout has the report", "Name one, such as undo.jsonl.");
        }
        context.requireFolderOf("--undo", undoFile);
        if (Files.exists(context.path(undoFile), LinkOption.NOFOLLOW_LINKS)) {
            throw Failure.usage(
                    ShellCommand.option("--undo", undoFile) + " already exists",
                    "It may be the only way to take an earlier run back. Name another file, or delete this one.");
        }
    }

    /** Whether the user is told that an undo file leaves the AUTOINCREMENT counters as they are. */
    protected boolean notesCounters() {
        return true;
    }

    private UndoFile openUndoFile(String name, Context context, Database database, boolean commitsInSteps) {
        Path path = context.path(name);
        if (PlainFiles.belongsTo(path, database.file())) {
            throw Failure.usage(
                    ShellCommand.option("--undo", name) + " would overwrite the database", "Name another file.");
        }
        checkOptions(context);
        UndoFile.RunOptions options = new UndoFile.RunOptions(commitsInSteps, skippedTriggers, notesCounters());
        return new UndoFile(
                requireNonNull(context.deviceWrite()).untilPushed(path), name, database, options, context.console());
    }
}
