package dev.rowkeep.watch;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.ScratchFile;
import dev.rowkeep.sqlite.file.ScratchFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The loop of a watch. It looks at the database's stamp, and when that has changed takes a new copy and reports how it
 * differs from the last one. Between two looks, the database is not open.
 */
public final class Watch {
    /** A file that is being replaced is missing or cut off for a moment, which is no cause for a warning. */
    private static final Duration SILENT_RETRIES = Duration.ofSeconds(2);

    /** Each look at a damaged file copies it in vain. */
    private static final Duration LASTING_FAULT_PAUSE = Duration.ofSeconds(1);

    /** Receives what a watch finds. */
    public interface Listener {
        /** The starting state is held, so every later commit will be seen. */
        void started(String database);

        /** Returns false to end the watch. */
        boolean changed(Instant time, Event event);
    }

    private final WatchedDatabase database;
    private final Connector connector;
    private final Listener listener;
    private final SnapshotComparison comparison;
    private final Notices notices;
    private Snapshot last;
    private @Nullable Instant failingSince;
    private boolean warned;

    private Watch(
            WatchedDatabase database, List<String> tables, Connector connector, Listener listener, Snapshot first) {
        this.database = database;
        this.connector = connector;
        this.listener = listener;
        this.comparison = new SnapshotComparison(database.name(), tables, connector);
        this.notices = connector.notices();
        this.last = first;
    }

    /**
     * Watches the named tables, or all, until the listener has had enough or the thread is interrupted. Only the first
     * look can fail; later ones are repeated until they succeed.
     */
    public static void run(
            WatchedDatabase database, List<String> tables, Connector connector, Duration interval, Listener listener)
            throws InterruptedException {
        Watch watch = new Watch(database, tables, connector, listener, Snapshot.take(database, database.stamp()));
        try {
            watch.requireTables(tables);
            listener.started(database.name());
            do {
                Thread.sleep(Math.max(interval.toMillis(), watch.warned ? LASTING_FAULT_PAUSE.toMillis() : 0));
            } while (watch.lookOrWait());
        } finally {
            watch.last.close();
        }
    }

    private void requireTables(List<String> tables) {
        try (Database copy = connector.open(last.file(), Access.READ, database.name())) {
            Schema schema = Schema.read(copy);
            for (String name : tables) {
                if (schema.entry(name).type() == Table.Type.VIEW) {
                    throw Failure.usage(
                            name + " is a view, which holds no rows of its own", "Name the tables behind it.");
                }
            }
        }
    }

    private boolean lookOrWait() throws InterruptedException {
        try {
            boolean goesOn = look();
            if (warned) {
                notices.note(database.name() + " can be read again");
            }
            failingSince = null;
            warned = false;
            return goesOn;
        } catch (Failure failure) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            failingSince = requireNonNullElse(failingSince, Instant.now());
            if (!warned && Instant.now().isAfter(failingSince.plus(SILENT_RETRIES))) {
                notices.warn(Warning.WATCH_INTERRUPTED, failure.getMessage() + "; still watching");
                warned = true;
            }
            return true;
        }
    }

    /** The stamp is taken before the copy, so that a commit between the two leads to another look. */
    private boolean look() {
        Object stamp = database.stamp();
        if (stamp.equals(last.stamp())) {
            return true;
        }
        Instant time = Instant.now();
        Snapshot next = Snapshot.take(database, stamp);
        Snapshot unneeded = next;
        try {
            boolean goesOn = comparison.report(last.file(), next.file(), event -> show(time, event));
            unneeded = last;
            last = next;
            return goesOn;
        } finally {
            unneeded.close();
        }
    }

    private boolean show(Instant time, Event event) {
        return database.translate(event)
                .map(shown -> listener.changed(time, shown))
                .orElse(true);
    }

    /** A copy in a private folder, which a signal removes too. */
    private record Snapshot(Object stamp, ScratchFolder folder) {
        static Snapshot take(WatchedDatabase database, Object stamp) {
            Snapshot snapshot = new Snapshot(stamp, ScratchFile.call(ScratchFolder::temporary));
            try {
                database.copyTo(snapshot.file());
                return snapshot;
            } catch (RuntimeException failure) {
                snapshot.close();
                throw failure;
            }
        }

        Path file() {
            return folder.resolve("snapshot.db");
        }

        void close() {
            folder.close();
        }
    }
}
