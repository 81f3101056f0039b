package dev.rowkeep.device.copy;

import dev.rowkeep.device.adb.Device;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import dev.rowkeep.sqlite.android.AndroidMode;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.DatabaseFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the reasons not to push a file. Damage ends the push at once. The others are objections, which the user may override. */
final class PushChecks {
    /** integrity_check lists faults of the pages under this heading, and those of indexes and rows under none. */
    private static final String BROKEN_PAGES = "*** in database";

    private static final int ANDROID_15 = 35;

    private final StandaloneCopy local;
    private final Connector connector;
    private final List<Objection> objections = new ArrayList<>();
    private final List<String> faults;

    /** Makes the checks that need no device. */
    PushChecks(StandaloneCopy local, Connector connector) {
        this.local = local;
        this.connector = connector;
        if (local.fingerprint().size() == 0) {
            throw Failure.database(local.name() + " is empty, and was not pushed", "Check the path, or pull again.");
        }
        faults = findFaults(local, obstacle -> addObjection("its integrity cannot be checked here: " + obstacle));
        if (faults.stream().anyMatch(fault -> fault.startsWith(BROKEN_PAGES))) {
            throw damaged();
        }
    }

    void addObjection(String objection) {
        objections.add(new Objection(Objection.Kind.UNFIT_FILE, objection));
    }

    /** For the objection that matters most, which heads the message. */
    void addFirstObjection(Objection objection) {
        objections.add(0, objection);
    }

    boolean hasFaults() {
        return !faults.isEmpty();
    }

    /** Real apps live with faults in a search index, or with text in another ICU's order. Only new faults are damage. */
    void requireSameFaults(@Nullable StandaloneCopy onDevice) {
        if (onDevice == null || !findFaults(onDevice, obstacle -> {}).containsAll(faults)) {
            throw damaged();
        }
        connector
                .notices()
                .warn(
                        Warning.EXISTING_FAULT,
                        local.name() + " has a fault that the device's file has too: " + faults.get(0));
    }

    /** Objects to whatever might keep the app from opening the file in place of the one that it has. */
    void compare(@Nullable StandaloneCopy onDevice, Device device) {
        Map<SchemaFeature, String> added;
        List<String> guessed;
        try (Database ours = local.open(connector)) {
            added = SchemaFeature.findIn(ours);
            guessed = AndroidSqlite.of(ours).findVersionDependentIndexes();
            if (onDevice != null) {
                try (Database theirs = onDevice.open(connector)) {
                    compare(
                            "user_version",
                            database -> database.text("PRAGMA user_version"),
                            ours,
                            theirs,
                            "migrate the data or refuse it");
                    compare(
                            "the Room identity hash",
                            database -> AndroidMetadata.findRoomHash(database).orElse("missing"),
                            ours,
                            theirs,
                            "refuse the data");
                    // An app that already uses a feature brings its own SQLite.
                    added.keySet().removeAll(SchemaFeature.findIn(theirs).keySet());
                    requireSoundInLocaleOf(theirs, ours);
                }
            }
        }
        int apiLevel = added.isEmpty() && guessed.isEmpty() ? 0 : device.apiLevel();
        if (!guessed.isEmpty() && apiLevel != ANDROID_15) {
            connector
                    .notices()
                    .warn(
                            Warning.COLLATION_ORDER,
                            "the device may order Han or recent characters otherwise than Android 15, and will not rebuild "
                                    + String.join(", ", guessed)
                                    + "; if you changed such rows, have the app run REINDEX");
        }
        added.forEach((feature, user) -> feature.findObjection(user, apiLevel).ifPresent(this::addObjection));
    }

    void refuseOrWarn(Set<Objection.Kind> overridden) {
        List<Objection> standing = objections.stream()
                .filter(objection -> !overridden.contains(objection.kind()))
                .toList();
        if (!standing.isEmpty()) {
            throw new PushRefusal(local.name(), standing);
        }
        objections.forEach(
                objection -> connector.notices().warn(Warning.FORCED, "forced, although " + objection.reason()));
    }

    private void compare(String what, Function<Database, String> read, Database ours, Database theirs, String effect) {
        if (!read.apply(ours).equals(read.apply(theirs))) {
            addObjection(what + " is " + read.apply(ours) + " in the file and " + read.apply(theirs)
                    + " on the device, so the app would " + effect);
        }
    }

    /** A file from a desktop tool or from another phone may be sound in itself, and still be damage to this device. */
    private void requireSoundInLocaleOf(Database theirs, Database ours) {
        Optional<String> locale = AndroidMetadata.findLocale(theirs);
        if (!connector.android().equals(AndroidMode.AUTO)
                || locale.isEmpty()
                || locale.equals(AndroidMetadata.findLocale(ours))) {
            return;
        }
        AndroidMode mode = new AndroidMode(AndroidMode.Use.ON, locale.get());
        List<String> unsound =
                AndroidSqlite.install(ours, mode, connector.notices()).findUnsoundIndexesNotRebuilt();
        if (!unsound.isEmpty()) {
            throw Failure.database(
                    local.name() + " was not pushed: the index " + unsound.get(0)
                            + " would be corrupt in the device's locale, " + locale.get(),
                    "Run `rowkeep query FILE REINDEX --write --android LOCALE` with that locale, and push with the same"
                            + " --android.\nIf the app brings its own SQLite, push with --android off.");
        }
    }

    /** The check cannot run where the file needs something that only its app has, such as a collation. */
    private List<String> findFaults(StandaloneCopy copy, Consumer<String> onObstacle) {
        try (Database database = copy.open(connector)) {
            List<String> verdict = database.texts("PRAGMA integrity_check");
            return verdict.equals(List.of("ok")) ? List.of() : verdict;
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            onObstacle.accept(failure.detail());
            return List.of();
        }
    }

    private Failure damaged() {
        String first = faults.stream()
                .flatMap(String::lines)
                .filter(line -> !line.startsWith(BROKEN_PAGES))
                .findFirst()
                .orElse("");
        return Failure.database(
                local.name() + " is corrupt, and was not pushed: " + first,
                "Android deletes a database that it finds corrupt. Pull again, and redo the edit.\n"
                        + "`rowkeep pragma FILE integrity_check` lists every fault.\n"
                        + DatabaseFile.recoverAdvice(local.name()));
    }
}
