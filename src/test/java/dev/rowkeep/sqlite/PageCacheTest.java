package dev.rowkeep.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import org.junit.jupiter.api.Test;

/** A trigger records the size that the cache has while a row is written. */
class PageCacheTest extends CommandLineTest {
    private static final String WITHOUT_ROWID = "WITHOUT ROWID";

    @Test
    void leavesRoomForTheUndoLogAndForTheKeysOfATableWithoutRowid() {
        long withRowid = cacheKib("a.db", "", "--undo a.undo");
        long withoutUndo = cacheKib("b.db", WITHOUT_ROWID, "");
        long withBoth = cacheKib("c.db", WITHOUT_ROWID, "--undo c.undo");

        assertThat(withBoth).isPositive().isLessThan(withRowid);
        assertThat(withoutUndo - withBoth).isEqualTo(PageCache.TEMPORARY_KIB);
    }

    @Test
    void keepsTheSizeThatTheUserHasSet() {
        assertThat(cacheKib("a.db", WITHOUT_ROWID, "--undo a.undo --pragma cache_size=-300000"))
                .isEqualTo(300_000);
    }

    private long cacheKib(String database, String tableOptions, String options) {
        workspace.file("in.csv", "k\na\n").sql(database, """
                CREATE TABLE t (k TEXT PRIMARY KEY) %s; CREATE TABLE log (kib);
                CREATE TRIGGER noting AFTER INSERT ON t BEGIN INSERT INTO log SELECT -cache_size FROM pragma_cache_size; END
                """.formatted(tableOptions));
        workspace.run(("import " + database + " t in.csv " + options).strip()).exits(0);
        return Long.parseLong(workspace.rows(database, "SELECT kib FROM log").get(0));
    }
}
