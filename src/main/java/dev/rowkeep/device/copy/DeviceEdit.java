package dev.rowkeep.device.copy;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.Downloader;
import dev.rowkeep.device.app.Hash;
import dev.rowkeep.device.app.Progress;
import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.device.app.RemoteFiles;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.FileState;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.ScratchFile;
import dev.rowkeep.sqlite.file.ScratchFolder;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A private copy of an app's database, which is pulled while the app is stopped, written to, and pushed back. */
public final class DeviceEdit implements AutoCloseable {
    private static final String EDITED = "edited.db";
    private static final int HEADER_BYTES = 100;

    private final RemoteDatabase remote;
    private final Connector connector;
    private final Options options;
    private final ScratchFolder scratch;
    private Push.@Nullable DeviceData pulled;
    private boolean owesStart;

    /** @param force push a file that the app may be unable to use. What the app has written is never given up */
    public record Options(boolean force, boolean start, boolean dryRun) {}

    public DeviceEdit(RemoteDatabase remote, Connector connector, Options options) {
        this.remote = remote;
        this.connector = connector;
        this.options = options;
        scratch = ScratchFile.call(ScratchFolder::temporary);
    }

    public String address() {
        return remote.database().address();
    }

    /** Stops the app, unless this is a dry run, and opens the copy. */
    public Database open(Access access, Progress progress) {
        boolean exists = remote.exists();
        if (!exists && !(access == Access.CREATE && options.force())) {
            Failure missing = remote.folder().noSuch(remote.database());
            throw access == Access.CREATE
                    ? Failure.device(missing.getMessage(), missing.advice() + "\nTo create it, add --force-push.")
                    : missing;
        }
        if (!options.dryRun()) {
            remote.folder().processes().stop();
            owesStart = options.start();
            connector
                    .notices()
                    .note("stopped " + remote.database().app()
                            + (options.start() ? "" : "; --start would launch it afterwards"));
        }
        if (exists) {
            ScratchFile.run(() -> pull(progress));
        }
        return connector.open(scratch.resolve(EDITED), access, address());
    }

    /** Call this once the copy is closed. Returns false if there was nothing to push. */
    public boolean pushIfChanged(Progress progress) {
        if (options.dryRun() || !hasCommit()) {
            return false;
        }
        Push.Options push =
                new Push.Options(options.force() ? Set.of(Objection.Kind.UNFIT_FILE) : Set.of(), false, false);
        AppDatabase backup = new Push(
                        remote, scratch.resolve(EDITED), "the edited copy", push, connector.withoutPragmas(), progress)
                .run(pulled)
                .backup();
        connector
                .notices()
                .note("pushed to " + address()
                        + (backup == null ? "" : "; its former data is kept as " + backup.name()));
        return true;
    }

    public void startIfAsked() {
        if (owesStart) {
            owesStart = false;
            if (remote.folder().processes().start(connector.notices())) {
                connector.notices().note("started " + remote.database().app());
            }
        }
    }

    /** Saves the copy with the record of its pull, under a name that no file in the folder has. */
    public Path keepIn(Path folder) throws IOException {
        for (int number = 1; ; number++) {
            String name = remote.fileName() + ".edited" + (number == 1 ? "" : "-" + number);
            Path kept = folder.resolve(name);
            if (!Files.exists(kept, LinkOption.NOFOLLOW_LINKS)
                    && Stream.of(SideFile.values()).noneMatch(side -> side.existsBeside(kept))) {
                Files.move(scratch.resolve(EDITED), kept);
                saveRecord(kept);
                return kept;
            }
        }
    }

    @Override
    public void close() {
        scratch.close();
        startIfAsked();
    }

    /** The pulled file is left as it is, so that the push can compare with it and need not fetch it again. */
    private void pull(Progress progress) throws IOException {
        Path original = scratch.resolve("pulled.db");
        RemoteFiles files =
                new Downloader(remote.folder(), progress, connector.timeout()).download(remote.database(), original);
        pulled = new Push.DeviceData(
                files, StandaloneCopy.ofDownload(remote.folder(), remote.database(), files, original));
        try (InputStream in = PlainFiles.newInputStream(original);
                OutputStream out = PlainFiles.newOutputStream(scratch.resolve(EDITED))) {
            in.transferTo(out);
        }
        saveRecord(scratch.resolve(EDITED));
    }

    private void saveRecord(Path file) {
        if (pulled != null) {
            PullRecord.of(remote.database(), requireNonNull(pulled.data()).fingerprint())
                    .save(file, connector.notices());
        }
    }

    /**
     * With a rollback journal every commit changes the header's counter, while a rollback may leave other bytes in free
     * pages. With a WAL the counter stays, and only a commit reaches the file.
     */
    private boolean hasCommit() {
        Path edited = scratch.resolve(EDITED);
        if (pulled == null) {
            return FileState.of(edited).size() > 0;
        }
        StandaloneCopy original = requireNonNull(pulled.data());
        return ScratchFile.call(() -> DatabaseFile.usesWal(edited, address())
                ? !Hash.SHA256.of(edited).equals(original.fingerprint())
                : !Arrays.equals(
                        PlainFiles.readStart(edited, HEADER_BYTES),
                        PlainFiles.readStart(original.file(), HEADER_BYTES)));
    }
}
