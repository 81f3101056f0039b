package dev.rowkeep.cli.option;

import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.device.copy.DeviceEdit;
import dev.rowkeep.device.copy.Objection;
import dev.rowkeep.device.copy.PushRefusal;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.ScratchFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a command write to {@code adb:PACKAGE/NAME} as it would to a file. Opening that database pulls it, and closing it
 * pushes what was committed. The report and the undo file are held back meanwhile, because they are true only once the
 * device has the data.
 */
public final class DeviceWrite {
    private final TransactionCommand command;
    private final Context context;
    private final Console console;
    private @Nullable DeviceEdit edit;
    private @Nullable Path undoFile;
    private @Nullable Failure pushFailure;
    private boolean closedByCommand;
    private boolean deviceLacksData;
    private boolean pushed;

    DeviceWrite(TransactionCommand command, Context context) {
        this.command = command;
        this.context = context;
        this.console = context.console();
    }

    /** Runs the command. If the push has failed, that is the outcome, whatever the command made of its copy. */
    ExitStatus around(Supplier<ExitStatus> work) {
        try {
            ExitStatus status = work.get();
            failIfPushFailed();
            if (edit != null && !pushed && !command.isDryRun()) {
                console.note("nothing changed, so nothing was pushed");
            }
            return status;
        } catch (Failure failure) {
            failIfPushFailed();
            throw failure;
        } finally {
            if (edit != null) {
                console.releaseOutput(!deviceLacksData);
                edit.close();
            }
        }
    }

    Database open(DeviceAddress address, Access access, DatabaseOptions options) {
        Connector connector = options.connector(context);
        connector.checkPragmas();
        command.checkOptions(context);
        DeviceEdit opened = new DeviceEdit(
                options.device().remote(context, address),
                connector,
                new DeviceEdit.Options(command.forcesPush(), command.startsApp(), command.isDryRun()));
        edit = opened;
        console.holdOutput();
        try (TransferBar bar = new TransferBar(console)) {
            Database database = opened.open(access, bar);
            // Ctrl-C closes the database too, without the first of these actions, and must push nothing.
            database.beforeClose(() -> closedByCommand = true);
            database.afterClose(() -> {
                if (closedByCommand) {
                    push(opened, options);
                }
            });
            return database;
        }
    }

    /** Where to write the undo file. For a database on a device that is a draft, which gets its name after the push. */
    Path untilPushed(Path file) {
        if (edit == null) {
            return file;
        }
        undoFile = file;
        return ScratchFile.draftOf(file);
    }

    private void push(DeviceEdit edited, DatabaseOptions options) {
        deviceLacksData = true;
        try (TransferBar bar = new TransferBar(console)) {
            pushed = edited.pushIfChanged(bar);
            deviceLacksData = false;
        } catch (Failure failure) {
            // Under --strict a warning rolls the run back, which leaves nothing to keep.
            pushFailure = failure instanceof Warnings.Refusal ? failure : keepCopy(edited, failure, options);
        }
        if (undoFile != null) {
            endUndoFile(undoFile);
        }
        edited.startIfAsked();
    }

    private void endUndoFile(Path file) {
        Path draft = ScratchFile.draftOf(file);
        try {
            if (deviceLacksData) {
                Files.deleteIfExists(draft);
            } else if (Files.exists(draft)) {
                Files.move(draft, file);
            }
        } catch (IOException error) {
            console.warn(Warning.UNDO_INCOMPLETE, FileErrors.cannotWrite(file, error));
        }
    }

    private Failure keepCopy(DeviceEdit edited, Failure failure, DatabaseOptions options) {
        List<String> advice = new ArrayList<>();
        List<String> flags = new ArrayList<>(options.device().toRepeat());
        flags.addAll(options.toRepeat());
        boolean forced = command.forcesPush();
        if (!(failure instanceof PushRefusal refusal)) {
            advice.add(failure.advice());
        } else if (refusal.concerns(Objection.Kind.NEWER_DATA)) {
            advice.add("The app has written meanwhile. Run the command again, since the push below loses that data.");
            forced |= refusal.concerns(Objection.Kind.UNFIT_FILE);
            flags.add("--replace-data");
        } else {
            refusal.furtherReasons().forEach(advice::add);
            advice.add("If the app is ready for that, run the command again with --force-push.");
            forced = true;
        }
        if (forced) {
            flags.add("--force");
        }
        try {
            Path here = context.workingDirectory();
            String copy = Files.isWritable(here)
                    ? edited.keepIn(here).getFileName().toString()
                    : edited.keepIn(Files.createTempDirectory("rowkeep-")).toString();
            advice.add("The edited copy is kept" + (undoFile == null ? "" : ", without an undo file")
                    + ". This pushes it:");
            advice.add(
                    "  " + ShellCommand.of(ShellCommand.rowkeep("adb push", List.of(edited.address(), copy), flags)));
        } catch (IOException error) {
            advice.add("The edited copy cannot be kept: " + FileErrors.describe(error) + ".");
        }
        return Failure.device(failure.getMessage(), String.join("\n", advice)).causedBy(failure);
    }

    private void failIfPushFailed() {
        if (pushFailure != null) {
            throw pushFailure;
        }
    }
}
