package dev.rowkeep.device.copy;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.AppFolder;
import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.device.app.Downloader;
import dev.rowkeep.device.app.Progress;
import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.device.app.RemoteFiles;
import dev.rowkeep.device.app.Replacement;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.PrivateCopy;
import dev.rowkeep.sqlite.file.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts a local file in the place of an app's database, if that is safe. */
public final class Push {
    private final RemoteDatabase remote;
    private final Path file;
    private final String name;
    private final Options options;
    private final Connector connector;
    private final Progress progress;
    private @Nullable DeviceData fetched;

    /** @param overridden the objections that are only warnings. With those to the file, a missing database is created */
    public record Options(Set<Objection.Kind> overridden, boolean start, boolean dryRun) {}

    /**
     * What the device holds.
     *
     * @param data null if there is no database, or none that can be read
     */
    record DeviceData(RemoteFiles files, @Nullable StandaloneCopy data) {
        boolean holds(StandaloneCopy copy) {
            return data != null && data.fingerprint().equals(copy.fingerprint());
        }
    }

    public Push(
            RemoteDatabase remote, Path file, String name, Options options, Connector connector, Progress progress) {
        this.remote = remote;
        this.file = file;
        this.name = name;
        this.options = options;
        this.connector = connector;
        this.progress = progress;
    }

    /** Whether the record of the file's pull names a database that the address could mean. */
    public static boolean wasPulledFrom(DeviceAddress address, Path file) {
        return PullRecord.findOwn(file)
                .filter(record -> record.app().equals(address.app().value())
                        && record.path().endsWith("/" + address.name()))
                .isPresent();
    }

    /** Connects to the device only after the checks that need none. */
    public CopyResult run() {
        DatabaseFile.check(file, name);
        // A private copy, so that what is checked is exactly what is sent.
        try (PrivateCopy copy = PrivateCopy.of(file.toRealPath(), name);
                ScratchFolder scratch = ScratchFolder.temporary()) {
            StandaloneCopy local = StandaloneCopy.checkpointed(copy.file(), name);
            PushChecks checks = new PushChecks(local, connector);
            AppFolder folder = remote.folder();
            if (checks.hasFaults()) {
                checks.requireSameFaults(
                        fetch(folder, scratch.resolve("original.db"), checks).data());
            }
            return send(local, checks, folder, scratch);
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    /** Like {@link #run()}, with data that need not be fetched again while the device's files stay the same. */
    CopyResult run(@Nullable DeviceData pulled) {
        fetched = pulled;
        return run();
    }

    private CopyResult send(StandaloneCopy local, PushChecks checks, AppFolder folder, ScratchFolder scratch)
            throws IOException {
        AppDatabase database = remote.database();
        if (!remote.exists()) {
            if (!options.overridden().contains(Objection.Kind.UNFIT_FILE)) {
                Failure missing = folder.noSuch(database);
                throw Failure.device(missing.getMessage(), missing.advice() + "\nTo create it, add --force.");
            }
            folder.findNamed(database.fileName())
                    .forEach(other -> checks.addObjection(
                            "this creates " + database.path() + ", and the app may be using " + other.path()));
        }
        if (!options.dryRun()) {
            folder.processes().stop();
        }
        DeviceData current = fetch(folder, scratch.resolve("device.db"), checks);
        boolean same = current.holds(local);
        if (!same) {
            checks.compare(current.data(), folder.device());
        }
        // This changes the file, so it comes after the checks that read it.
        StandaloneCopy sent = same ? local : local.withReindexRequest();
        same = current.holds(sent);
        if (!same) {
            if (current.data() != null) {
                PullRecord.findObjection(file, database, current.data(), connector.notices())
                        .ifPresent(checks::addFirstObjection);
            }
            checks.refuseOrWarn(options.overridden());
            connector.notices().refuseIfStrict();
        }
        if (!options.dryRun()) {
            if (!same) {
                new Replacement(folder, database, progress, connector.notices())
                        .install(sent.file(), current.files(), foldedIfDifferent(current, folder));
            }
            PullRecord.of(database, sent.fingerprint()).save(file, connector.notices());
        }
        return new CopyResult(
                folder.device().serial(),
                database,
                name,
                sent.fingerprint(),
                same ? CopyResult.Effect.UNCHANGED : CopyResult.Effect.PUSHED,
                same || !current.files().exists() ? null : Replacement.backupOf(database),
                options.start() && !options.dryRun() && folder.processes().start(connector.notices()));
    }

    private DeviceData fetch(AppFolder folder, Path target, PushChecks checks) throws IOException {
        AppDatabase database = remote.database();
        if (fetched != null && folder.readState(database).equals(fetched.files())) {
            return fetched;
        }
        RemoteFiles files = new Downloader(folder, progress, connector.timeout()).download(database, target);
        if (!files.exists()) {
            return new DeviceData(files, null);
        }
        try {
            StandaloneCopy data = StandaloneCopy.checkpointed(target, database.address());
            data.open(connector).close();
            return new DeviceData(files, data);
        } catch (Failure unreadable) {
            checks.addObjection("it cannot be compared with the device's file: " + unreadable.getMessage());
            return new DeviceData(files, null);
        }
    }

    private static @Nullable Path foldedIfDifferent(DeviceData current, AppFolder folder) throws IOException {
        StandaloneCopy data = current.data();
        boolean needed = data != null
                && !folder.hash().of(data.file()).equals(current.files().main());
        return needed ? requireNonNull(data).file() : null;
    }
}
