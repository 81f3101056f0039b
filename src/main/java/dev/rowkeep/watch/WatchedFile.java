package dev.rowkeep.watch;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.input.text.ZippedDatabase;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Backup;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.FileState;
import dev.rowkeep.sqlite.file.FoundFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.PrivateCopy;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** A database file on this machine. Its stamp needs neither a connection nor a lock. */
public final class WatchedFile implements WatchedDatabase {
    /** It holds the change counter of rollback mode. See https://sqlite.org/fileformat2.html#the_database_header. */
    private static final int HEADER_BYTES = 100;

    /** A commit in WAL mode takes effect by rewriting it. See https://sqlite.org/walformat.html#the_wal_index_header. */
    private static final int WAL_INDEX_HEADER_BYTES = 48;

    private static final Duration FINE_CLOCK_TICK = Duration.ofMillis(50);
    private static final Duration COARSE_CLOCK_TICK = Duration.ofSeconds(2);

    private final Path file;
    private final String name;
    private final Connector connector;
    private boolean hadPages;

    /**
     * @param justModified whether another write could still get the same time of modification. It turns false a moment
     *     later, which causes the one more look that finds such a write
     */
    private record Stamp(
            Optional<Object> identity,
            FileState main,
            FileState wal,
            String header,
            String walIndex,
            boolean justModified) {}

    public WatchedFile(Path file, String name, Connector connector) {
        this.file = file;
        this.name = name;
        this.connector = connector;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Object stamp() {
        DatabaseFile.requireReadable(file, name);
        Path real = FoundFile.at(file).path();
        FileState main = FileState.of(real);
        FileState wal = FileState.of(SideFile.WAL.beside(real));
        // Readers come and go with an empty WAL, which must not count as a change.
        boolean hasWal = wal.size() > 0;
        return new Stamp(
                FileState.identity(real),
                main,
                hasWal ? wal : new FileState(0, Instant.EPOCH),
                start(real, HEADER_BYTES),
                hasWal ? start(SideFile.SHM.beside(real), WAL_INDEX_HEADER_BYTES) : "",
                isJustNow(main.modified()));
    }

    @Override
    public void copyTo(Path target) {
        if (copyWithoutConnecting(target)) {
            return;
        }
        try (Database copy = connector.withoutPragmas().open(target, Access.CREATE, "the copy of " + name)) {
            long schemaVersion;
            try (Database source = DatabaseFile.isZip(file, name)
                    ? ZippedDatabase.open(file, name, connector)
                    : connector.open(file, Access.READ, name)) {
                schemaVersion = copyPages(source, copy);
            }
            copy.execute("PRAGMA journal_mode = OFF"); // A copy in WAL mode would need side files.
            copy.execute("PRAGMA schema_version = " + schemaVersion); // The backup API gave it another.
        }
    }

    /**
     * Copies a database in WAL mode that no program has open. Connecting to it would create its side files and remove
     * them again, and both lock out an app that is just opening it.
     *
     * @return false if it is in use, or came into use meanwhile
     */
    private boolean copyWithoutConnecting(Path target) {
        Path real = FoundFile.at(file).path();
        if (SideFile.WAL.existsBeside(real) || !DatabaseFile.usesWal(real, name)) {
            return false;
        }
        if (isJustNow(FileState.of(real).modified())) {
            // A write during the copy changes the time of modification only once the clock has ticked.
            LockSupport.parkNanos(FINE_CLOCK_TICK.toNanos());
        }
        if (isJustNow(FileState.of(real).modified())) {
            return false;
        }
        try (PrivateCopy copy = PrivateCopy.of(real, name)) {
            if (SideFile.WAL.existsBeside(copy.file())) {
                return false;
            }
            Files.move(copy.file(), target);
        } catch (Failure changedMeanwhile) {
            return false;
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
        try (Database copy = connector.withoutPragmas().open(target, Access.WRITE, name)) {
            copy.execute("PRAGMA synchronous = OFF");
            copy.execute("PRAGMA journal_mode = OFF");
        }
        hadPages = true;
        return true;
    }

    /**
     * Returns the schema version, or one that no database has if it changed meanwhile. The backup takes its own read
     * lock. Holding a second one around it could deadlock with a writer that waits for the first.
     */
    private long copyPages(Database source, Database copy) {
        boolean hasPages = source.integer("PRAGMA page_count") > 0;
        if (hadPages && !hasPages) {
            // SQLite never empties a file, but a program that overwrites it does so first.
            throw Failure.database(name + " is empty", "Wait for it to be written.");
        }
        hadPages = hasPages;
        long version = source.integer("PRAGMA schema_version");
        Backup.copy(source, copy);
        return version == source.integer("PRAGMA schema_version") ? version : -version - 1;
    }

    private static String start(Path path, int length) {
        try {
            return HexFormat.of().formatHex(PlainFiles.readStart(path, length));
        } catch (IOException missing) {
            return "";
        }
    }

    private static boolean isJustNow(Instant modified) {
        Duration tick = modified.equals(modified.truncatedTo(ChronoUnit.SECONDS)) ? COARSE_CLOCK_TICK : FINE_CLOCK_TICK;
        return Duration.between(modified, Instant.now()).abs().compareTo(tick) < 0;
    }
}
