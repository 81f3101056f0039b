package dev.rowkeep.device.copy;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.AppFolder;
import dev.rowkeep.device.app.Part;
import dev.rowkeep.device.app.Progress;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts a local file in the place of an app's database, if that is safe. */
public final class Push {
    private final AppDatabase database;
    private final Path file;
    private final String name;
    private final Options options;
    private final Connector connector;
    private final Progress progress;
    private final List<String> objections = new ArrayList<>();

    public record Options(boolean force, boolean dryRun) {}

    /**
     * What the device holds.
     *
     * @param data null if there is no database, or none that can be read
     */
    private record Held(RemoteFiles files, @Nullable WholeCopy data) {}

    public Push(AppDatabase database, Path file, String name, Options options, Connector connector, Progress progress) {
        this.database = database;
        this.file = file;
        this.name = name;
        this.options = options;
        this.connector = connector;
        this.progress = progress;
    }

    /** The device is asked for only once the file is known to be worth sending. */
    public Copied to(Supplier<Device> device) {
        DatabaseFile.check(file, name);
        // A private copy, so that what is checked is exactly what is sent.
        try (PrivateCopy copy = PrivateCopy.of(file.toRealPath(), name);
                ScratchFolder scratch = ScratchFolder.temporary()) {
            WholeCopy local = WholeCopy.fold(copy.file(), name);
            if (local.fingerprint().size() == 0) {
                throw Failure.database(name + " is empty, and was not pushed", "Check the path, or pull again.");
            }
            Integrity integrity = Integrity.of(local, connector);
            if (integrity.hasBrokenPages()) {
                throw integrity.refusal(name);
            }
            AppFolder folder = AppFolder.open(device.get(), database.app());
            requireSound(integrity, folder, scratch);
            return send(local, folder, scratch);
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    private Copied send(WholeCopy local, AppFolder folder, ScratchFolder scratch) throws IOException {
        if (!options.force() && !folder.look(database).exists()) {
            Failure missing = folder.noSuch(database);
            throw Failure.device(missing.getMessage(), missing.advice() + "\nTo create it, add --force.");
        }
        if (!options.dryRun()) {
            folder.stopApp();
        }
        Held held = fetch(folder, scratch.resolve("device.db"));
        boolean same = held.data() != null && held.data().fingerprint().equals(local.fingerprint());
        if (!same) {
            compare(local, held, folder.device());
            settleObjections();
        }
        if (!options.dryRun()) {
            if (!same) {
                new Replacement(folder, database, progress, connector.notices())
                        .install(local.file(), held.files(), foldedIfDifferent(held, folder));
            }
            PullRecord.of(database, local).save(file, connector.notices());
        }
        return new Copied(
                folder.device().serial(),
                database,
                name,
                local.fingerprint(),
                same ? Copied.Effect.UNCHANGED : Copied.Effect.PUSHED,
                same || !held.files().exists() ? null : Replacement.backupOf(database));
    }

    /** Real apps live with faults in a search index, or with text in another ICU's order. Only new faults are damage. */
    private void requireSound(Integrity integrity, AppFolder folder, ScratchFolder scratch) throws IOException {
        if (integrity.obstacle() != null) {
            objections.add("its integrity cannot be checked here: " + integrity.obstacle());
        }
        if (integrity.faults().isEmpty()) {
            return;
        }
        WholeCopy original = fetch(folder, scratch.resolve("original.db")).data();
        if (original == null || !Integrity.of(original, connector).faults().containsAll(integrity.faults())) {
            throw integrity.refusal(name);
        }
        connector
                .notices()
                .warn(name + " has a fault that the device's file has too: "
                        + integrity.faults().get(0));
    }

    private Held fetch(AppFolder folder, Path target) throws IOException {
        RemoteFiles files = new Downloader(folder, progress, connector.timeout()).download(database, target);
        if (!files.exists()) {
            return new Held(files, null);
        }
        try {
            WholeCopy data = WholeCopy.fold(target, database.address());
            data.open(connector).close();
            return new Held(files, data);
        } catch (Failure unreadable) {
            objections.add("it cannot be compared with the device's file: " + unreadable.getMessage());
            return new Held(files, null);
        }
    }

    private void compare(WholeCopy local, Held held, Device device) {
        Examination ours = Examination.of(local, connector);
        Set<NewerSyntax> added = new TreeSet<>(ours.syntax());
        if (held.data() != null) {
            Examination theirs = Examination.of(held.data(), connector);
            PullRecord.findObjection(file, database, held.data(), connector.notices())
                    .ifPresent(objections::add);
            objections.addAll(ours.differencesFrom(theirs));
            added.removeAll(theirs.syntax()); // An app that already uses it brings its own SQLite.
        }
        int apiLevel = added.isEmpty() ? 0 : device.apiLevel();
        added.stream()
                .filter(syntax -> syntax.apiLevel() > apiLevel)
                .forEach(syntax ->
                        objections.add("its schema has " + syntax.description() + ", which the SQLite of API level "
                                + apiLevel + " cannot read, so Android would delete the database"));
    }

    private void settleObjections() {
        if (options.force()) {
            objections.forEach(objection -> connector.notices().warn("forced, although " + objection));
        } else if (!objections.isEmpty()) {
            String others = objections.stream()
                    .skip(1)
                    .map(other -> "Also, " + other + ".\n")
                    .collect(joining());
            throw Failure.device(
                    name + " was not pushed: " + objections.get(0),
                    others + "Pull again and redo the edit, or replace the device's data anyway with --force.");
        }
    }

    private static @Nullable Path foldedIfDifferent(Held held, AppFolder folder) throws IOException {
        WholeCopy data = held.data();
        boolean needed = data != null
                && !folder.hash().of(data.file()).equals(held.files().parts().get(Part.MAIN));
        return needed ? requireNonNull(data).file() : null;
    }
}
