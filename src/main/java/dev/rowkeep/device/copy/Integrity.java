package dev.rowkeep.device.copy;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.connect.Connector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The verdict of {@code PRAGMA integrity_check}.
 *
 * @param obstacle why the check could not run, such as a collation that only the app has
 */
record Integrity(List<String> faults, @Nullable String obstacle) {
    /** Faults of the pages themselves come under this heading. Those of indexes and rows come without one. */
    private static final String BROKEN_PAGES = "*** in database";

    static Integrity of(WholeCopy copy, Connector connector) {
        try (Database database = copy.open(connector)) {
            List<String> verdict = database.list("PRAGMA integrity_check", row -> row.text(0));
            return new Integrity(verdict.equals(List.of("ok")) ? List.of() : verdict, null);
        } catch (SqliteFailure failure) {
            if (failure.code() != SqliteFailure.Code.UNSUPPORTED && failure.code() != SqliteFailure.Code.SQL) {
                throw failure;
            }
            return new Integrity(List.of(), failure.detail());
        }
    }

    boolean hasBrokenPages() {
        return faults.stream().anyMatch(fault -> fault.startsWith(BROKEN_PAGES));
    }

    Failure refusal(String name) {
        String first = faults.stream()
                .flatMap(String::lines)
                .filter(line -> !line.startsWith(BROKEN_PAGES))
                .findFirst()
                .orElse("");
        return Failure.database(
                name + " is corrupt, and was not pushed: " + first,
                "Android deletes a database that it finds corrupt. Pull again, and redo the edit.\n"
                        + "`rowkeep pragma FILE integrity_check` lists every fault.");
    }
}
