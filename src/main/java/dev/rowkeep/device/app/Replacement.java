package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.Shell;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a database on the device so that, wherever the work is cut off, the app finds its old data or the new.
 *
 * <p>One rename cannot do that while side files exist. Removing them first loses the rows in them, and removing them
 * afterwards lets SQLite replay the old WAL over the new file. So the old file is first replaced by a copy with its WAL
 * folded in. The side files then hold nothing that this copy lacks, and can be removed.
 */
public record Replacement(AppFolder folder, AppDatabase database, Progress progress, Notices notices) {
    private static final String BACKUP = ".rowkeep-backup";
    private static final String NEW = ".rowkeep-new";
    private static final String FOLDED = ".rowkeep-folded";
    private static final String SAVING = ".rowkeep-saving";
    private static final int CHANGED = 9;

    private static final String CLEAR = """
            rm -f "$new" "$folded" "$saving" "$saving-wal" "$saving-journal"
            """;

    private static final String MAKE_FOLDER = """
            folder=${db%/*}
            [ -d "$folder" ] && exit
            mkdir -m 771 "$folder" || exit
            [ -z "$root" ] || { chown "$(stat -c %u:%g .)" "$folder" && { restorecon "$folder" || true; }; }""";

    /** A file that root wrote is closed to the app until it has the owner and the SELinux label of the old one. */
    private static final String COPY_ATTRIBUTES = """
            if [ -f "$db" ]; then model=$db mode=$(stat -c %a "$db"); else model=${db%/*} mode=660; fi
            owner=$(stat -c %u:%g "$model")
            label=$(ls -dZ "$model" 2>/dev/null)
            label=${label%% *}
            relabel() {
              [ -n "$root" ] || return 0
              restorecon "$1"
              restored=$?
              case $label in u:*) chcon "$label" "$1" && restored=0 ;; esac
              [ $restored = 0 ] || echo unlabelled
            } 2>/dev/null
            copy_attributes() {
              { [ -z "$root" ] || chown "$owner" "$1"; } && chmod "${mode:-660}" "$1" && relabel "$1" &&
                { fsync "$1" 2>/dev/null || sync || true; }
            }
            """;

    /** adbd sends SIGHUP when the cable is pulled. Ignoring it lets a swap that has begun run to its end. */
    private static final String SWAP = """
            trap '' HUP PIPE
            set_aside() {
              for part in '' -wal -journal; do
                [ ! -s "$db$part" ] || { cp "$db$part" "$saving$part" && copy_attributes "$saving$part"; } || return
              done
            }
            keep_backup() {
              [ -f "$saving" ] || return 0
              rm -f "$backup" "$backup-wal" "$backup-journal" "$backup-shm" || return
              for part in -wal -journal ''; do
                [ ! -f "$saving$part" ] || mv "$saving$part" "$backup$part" || return
              done
            }
            copy_attributes "$new" && { [ ! -f "$folded" ] || copy_attributes "$folded"; } && set_aside || exit 1
            [ "$(state)" = "$expected" ] || exit $changed
            keep_backup && { [ ! -f "$folded" ] || mv -f "$folded" "$db"; } &&
              rm -f "$db-wal" "$db-journal" "$db-shm" && mv -f "$new" "$db" || exit 1
            relabel "$db"
            """;

    public static AppDatabase backupOf(AppDatabase database) {
        return database.sibling(BACKUP);
    }

    static boolean isBackup(AppDatabase database) {
        return database.path().endsWith(BACKUP);
    }

    static boolean isUnfinished(String path) {
        return Stream.of(NEW, FOLDED, SAVING).anyMatch(path::endsWith);
    }

    /**
     * Puts the file in the database's place.
     *
     * @param expected the files that may be replaced
     * @param folded those files as one, or null if the side files add nothing to the main one
     */
    public void install(Path file, RemoteFiles expected, @Nullable Path folded) throws IOException {
        try {
            run(CLEAR + MAKE_FOLDER).orFail("prepare the folder of " + database.address());
            upload(file, NEW);
            if (folded != null) {
                upload(folded, FOLDED);
            }
            // A job or a provider call may have started the app again during the upload.
            folder.processes().stop();
            swap(expected);
        } catch (Failure failure) {
            clearAfter(failure);
            throw new Failure(
                            failure.kind(),
                            failure.getMessage(),
                            failure.advice()
                                    + "\nThe device holds its old data or the new, whole. It is safe to push again.")
                    .causedBy(failure);
        }
    }

    private void upload(Path file, String suffix) throws IOException {
        AppDatabase target = database.sibling(suffix);
        Fingerprint wanted = folder.hash().of(file);
        do {
            folder.transfer().upload(file, target, progress);
            if (wanted.equals(folder.readState(target).main())) {
                return;
            }
        } while (folder.transfer().fallBackToBase64());
        throw Failure.device(
                "the upload arrived damaged: its size or hash differs from the file's",
                "Check the cable, and that the device is not full.");
    }

    private void swap(RemoteFiles expected) {
        Shell.Reply reply = run(Shell.assign("expected", expected.description())
                + Shell.assign("changed", Integer.toString(CHANGED))
                + COPY_ATTRIBUTES
                + SWAP);
        if (reply.status() == CHANGED) {
            throw Failure.device(
                    database.address() + " changed during the push, and was not replaced",
                    "Something started the app again. Pull, and redo the edit.");
        }
        reply.orFail("replace " + database.address());
        if (reply.stdout().contains("unlabelled")) {
            notices.warn(
                    Warning.SELINUX_LABEL,
                    "could not restore the SELinux label of " + database.path() + "; the app may be unable to open it");
        }
    }

    private void clearAfter(Failure failure) {
        try {
            run(CLEAR);
        } catch (Failure unreachable) {
            failure.addSuppressed(unreachable);
        }
    }

    private Shell.Reply run(String script) {
        return folder.run(
                database,
                Shell.assign("new", database.sibling(NEW).operand())
                        + Shell.assign("folded", database.sibling(FOLDED).operand())
                        + Shell.assign("saving", database.sibling(SAVING).operand())
                        + Shell.assign("backup", backupOf(database).operand())
                        + Shell.assign("root", folder.device().asRoot() ? "yes" : "")
                        + script);
    }
}
