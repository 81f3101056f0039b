package dev.rowkeep.device.app;

import dev.rowkeep.sqlite.file.SideFile;
import java.nio.file.Path;

/** The files that hold a database's data. The {@code -shm} file is only an index, which SQLite rebuilds. */
public enum Part {
    WAL(SideFile.WAL.suffix()),
    JOURNAL(SideFile.JOURNAL.suffix()),
    /** Last, so that a look at all three in order cannot pair a half-written file with a journal already gone. */
    MAIN("");

    private final String suffix;

    Part(String suffix) {
        this.suffix = suffix;
    }

    public Path of(Path database) {
        return database.resolveSibling(database.getFileName() + suffix);
    }

    AppDatabase of(AppDatabase database) {
        return database.sibling(suffix);
    }
}
