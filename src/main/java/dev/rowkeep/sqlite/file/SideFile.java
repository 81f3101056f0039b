package dev.rowkeep.sqlite.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** A file that SQLite keeps beside a database. See https://sqlite.org/tempfiles.html. */
public enum SideFile {
    WAL,
    SHM,
    JOURNAL;

    /** "-wal" */
    public String suffix() {
        return "-" + name().toLowerCase(Locale.ROOT);
    }

    public Path beside(Path database) {
        return database.resolveSibling(database.getFileName() + suffix());
    }

    public boolean existsBeside(Path database) {
        return Files.exists(beside(database));
    }

    /** The size in bytes, 0 if there is no such file. */
    public long sizeBeside(Path database) {
        return FileState.of(beside(database)).size();
    }
}
