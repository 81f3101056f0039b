package dev.rowkeep.output.report;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.apply.UndoFormat;
import dev.rowkeep.apply.UndoLog;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.ScratchFile;
import dev.rowkeep.write.model.UndoRecorder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The file of {@code --undo}, which docs/undo.md describes. Each transaction of the run adds one step, which is on disk
 * before the commit and is marked as committed after it.
 */
public final class UndoFile implements UndoRecorder {
    /**
     * What the run's other options mean for the file.
     *
     * @param commitsInSteps whether other programs may write between the run's transactions
     * @param notesCounters whether the note on lasting effects names the AUTOINCREMENT counters
     */
    public record RunOptions(boolean commitsInSteps, List<String> skippedTriggers, boolean notesCounters) {}

    private record Output(FileChannel file, UndoLines lines) {}

    private final Path path;
    private final Path draft;
    private final String name;
    private final String databaseName;
    private final RunOptions options;
    private final Notices notices;
    private final UndoLog log;
    private @Nullable Output output;
    private final Set<String> uncheckedTables = new HashSet<>();
    private boolean isPublished;
    private long steps;
    private long committedSteps;
    private long committedSize;

    /** Call this before the run changes the schema. It fails at once if the file cannot be written. */
    public UndoFile(Path path, String name, Database database, RunOptions options, Notices notices) {
        this.path = path;
        this.name = name;
        this.options = options;
        this.notices = notices;
        databaseName = database.name();
        draft = ScratchFile.draftOf(path);
        try {
            openDraft().close();
            Files.delete(draft); // A kill during the run then leaves nothing behind.
        } catch (IOException error) {
            throw Failure.usage(
                            FileErrors.cannotWrite(name, error),
                            "Give --undo a file in a folder that you can write to.")
                    .causedBy(error);
        }
        log = new UndoLog(database);
    }

    @Override
    public void beforeWriting(Schema schema, Table table) {
        record(schema, table, true);
    }

    @Override
    public void beforeUpserting(Schema schema, Table table) {
        record(schema, table, false);
    }

    private void record(Schema schema, Table table, boolean deletes) {
        if (options.commitsInSteps() && table.type() == Table.Type.VIRTUAL) {
            throw Failure.usage(
                    "--undo cannot go with --commit-every for the virtual table " + table.name(),
                    "It could not tell this run's rows from those that others write between the steps. Leave one of the two out.");
        }
        log.record(schema, table, deletes);
    }

    @Override
    public void beforeReplacing() {
        log.recordReplacedRows();
    }

    @Override
    public void beforeIgnoringChecks(Table table) {
        uncheckedTables.add(table.name());
    }

    @Override
    public void beforeCommit() {
        if (!log.finish()) {
            return;
        }
        try {
            if (output == null) {
                FileChannel file = openDraft();
                output = new Output(
                        file,
                        new UndoLines(
                                Channels.newOutputStream(file),
                                databaseName,
                                options.skippedTriggers(),
                                uncheckedTables));
            }
            output.lines().begin(++steps, log.tableNames());
            log.drain(output.lines()::add);
            output.lines().mark(UndoFormat.END, steps);
            output.file().force(true);
            if (!isPublished) {
                Files.move(draft, path);
                isPublished = true;
                syncFolder();
            }
        } catch (IOException error) {
            throw failure(error);
        } catch (UncheckedIOException error) {
            throw failure(requireNonNull(error.getCause()));
        }
    }

    @Override
    public void afterCommit() {
        if (output == null || committedSteps == steps) {
            return;
        }
        committedSteps = steps;
        committedSize = Long.MAX_VALUE;
        try {
            output.lines().mark(UndoFormat.COMMITTED, steps);
            output.file().force(true);
            committedSize = output.file().position();
        } catch (IOException | UncheckedIOException error) {
            // The rows are committed, so the run has not failed. Without the mark, apply looks at the rows themselves.
            notices.warn(
                    Warning.UNDO_STEP_UNMARKED,
                    "cannot mark step " + steps + " as committed in " + name + ", which can be applied all the same");
        }
        List<String> lasting = steps == 1 ? log.listLastingEffects(options.notesCounters()) : List.of();
        if (!lasting.isEmpty()) {
            notices.note(name + " will not take back " + String.join("; ", lasting));
        }
    }

    /** Removes a step whose commit failed, and the whole file if no step was committed. */
    @Override
    public void close() {
        if (output == null) {
            return;
        }
        output.lines().awaitWrites();
        try (FileChannel file = output.file()) {
            if (committedSteps == 0) {
                Files.deleteIfExists(isPublished ? path : draft);
            } else {
                file.truncate(committedSize);
            }
        } catch (IOException error) {
            notices.warn(
                    Warning.UNDO_STEP_UNMARKED,
                    FileErrors.cannotWrite(name, error)
                            + ". It may end in a step that was not committed, which apply passes over");
        }
    }

    private FileChannel openDraft() throws IOException {
        return PlainFiles.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE);
    }

    /** A power cut could otherwise lose the new name. */
    private void syncFolder() {
        try (FileChannel folder =
                PlainFiles.open(requireNonNull(path.toAbsolutePath().getParent()))) {
            folder.force(true);
        } catch (IOException unsupported) {
            // Windows cannot open a folder, and some file systems cannot sync one.
        }
    }

    private Failure failure(IOException error) {
        String advice = error instanceof FileAlreadyExistsException
                ? "Another program has created it meanwhile. Name another file."
                : "Free some space there, or give --undo another place.";
        return Failure.database(FileErrors.cannotWrite(name, error), advice).causedBy(error);
    }
}
