package dev.rowkeep.device.copy;

import dev.rowkeep.device.app.Downloader;
import dev.rowkeep.device.app.Fingerprint;
import dev.rowkeep.device.app.Hash;
import dev.rowkeep.device.app.Progress;
import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.ScratchFolder;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Brings an app's database to this machine as one consistent, self-contained file. */
public record Pull(RemoteDatabase remote, Connector connector, Progress progress) {
    private static final String COPY = "pulled.db";

    /** @param raw copy the files as they are, without opening them */
    public record Options(boolean overwrite, boolean stopApp, boolean raw, boolean dryRun) {}

    /** Opens a fresh copy for reading. Closing it removes the copy. */
    public Database open() {
        try {
            ScratchFolder scratch = ScratchFolder.temporary();
            try {
                Database copy = download(scratch).open(connector);
                copy.afterClose(scratch::close);
                return copy;
            } catch (IOException | RuntimeException failure) {
                scratch.close();
                throw failure;
            }
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    /** Saves a copy. The target is touched only once that copy is complete and verified. */
    public CopyResult save(Path target, String name, Options options) {
        requireFreeTarget(target, name, options);
        PlainFiles.requireNotHeldOpen(target, name);
        try (ScratchFolder scratch = ScratchFolder.beside(target)) {
            if (options.stopApp() && !options.dryRun() && remote.exists()) {
                remote.folder().processes().stop();
            }
            Path file = scratch.resolve(COPY);
            Fingerprint fingerprint =
                    options.raw() ? downloadRaw(file) : download(scratch).fingerprint();
            if (!options.dryRun()) {
                moveWithSideFiles(file, target);
                if (options.raw()) {
                    PullRecord.remove(target);
                } else {
                    PullRecord.of(remote.database(), fingerprint).save(target, connector.notices());
                }
            }
            return new CopyResult(
                    remote.folder().device().serial(),
                    remote.database(),
                    name,
                    fingerprint,
                    CopyResult.Effect.PULLED,
                    null,
                    false);
        } catch (IOException error) {
            throw Failure.database(
                            FileErrors.cannotWrite(name, error),
                            "Check that its folder exists, is writable and has room.")
                    .causedBy(error);
        }
    }

    private StandaloneCopy download(ScratchFolder scratch) throws IOException {
        return StandaloneCopy.download(
                remote.folder(), remote.database(), scratch.resolve(COPY), progress, connector.timeout());
    }

    private Fingerprint downloadRaw(Path file) throws IOException {
        Downloader downloader = new Downloader(remote.folder(), progress, connector.timeout());
        if (!downloader.download(remote.database(), file).exists()) {
            throw remote.folder().noSuch(remote.database());
        }
        // The -shm file holds no rows, so it need not be of the same moment as the others.
        downloader.download(remote.database().sibling(SideFile.SHM.suffix()), SideFile.SHM.beside(file));
        return Hash.SHA256.of(file);
    }

    private static void moveWithSideFiles(Path file, Path target) throws IOException {
        PlainFiles.requireNotConnected(target);
        // SQLite would replay the former file's WAL over the new one.
        StandaloneCopy.removeSideFiles(target);
        Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
        for (SideFile side : SideFile.values()) {
            if (side.existsBeside(file)) {
                Files.move(side.beside(file), side.beside(target), StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }

    private static void requireFreeTarget(Path target, String name, Options options) {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw Failure.usage(name + " is not a plain file", "Give another FILE.");
        }
        String advice = "Give another FILE, or replace it with --overwrite.";
        if (!options.overwrite() && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw Failure.usage(name + " already exists", advice);
        }
        for (SideFile side : SideFile.values()) {
            if (!options.overwrite() && side.existsBeside(target)) {
                throw Failure.usage(name + side.suffix() + " is left from an earlier " + name, advice);
            }
        }
    }
}
