package dev.rowkeep.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The releases whose interface is recorded. The first two both printed the version 0.1.0. A recording holds what the
 * earlier ones lack, and runs on their files as well as its own.
 */
enum Release {
    FIRST("0.1.0-first"),

    /** Commit 4c1294a, which added merge, watch, room, workbooks and undo files. */
    SECOND("0.1.0-second");

    private final Path folder;

    Release(String name) {
        folder = Path.of("src/test/resources/release-" + name);
    }

    Path path(String file) {
        return folder.resolve(file);
    }

    String read(String file) throws IOException {
        return Files.readString(path(file));
    }
}
