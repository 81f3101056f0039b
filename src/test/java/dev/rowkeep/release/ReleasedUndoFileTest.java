package dev.rowkeep.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Undo files of version 1 still apply. The release wrote each NAME.jsonl while it turned before.db into NAME.db. */
class ReleasedUndoFileTest extends CommandLineTest {
    @BeforeEach
    void copyTheRuns() {
        workspace.copy(Release.SECOND.path("undo"), "");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"mirror", "cascade", "steps", "skipped-triggers", "view", "full-text", "moved-keys", "merge"})
    void takesTheRunBackOnce(String run) {
        String apply = "apply %1$s.db %1$s.jsonl".formatted(run);
        assertThat(rowsOf(run + ".db")).isNotEqualTo(rowsOf("before.db"));

        workspace.run(apply).exits(0).prints("Committed.");
        assertThat(rowsOf(run + ".db")).isEqualTo(rowsOf("before.db"));

        workspace.run(apply).exits(1).prints("expect");
        assertThat(rowsOf(run + ".db")).isEqualTo(rowsOf("before.db"));
    }

    @Test
    void takesBackARunThatWasKilledJustAfterItsCommit() {
        String file = workspace.read("steps.jsonl");
        workspace.file("killed.jsonl", file.substring(0, file.lastIndexOf("{\"committed\"")));

        workspace.run("apply steps.db killed.jsonl").exits(0).isSilent();

        assertThat(rowsOf("steps.db")).isEqualTo(rowsOf("before.db"));
    }

    /** A dump would not do, since the shadow tables of a full-text index show its history. */
    private List<String> rowsOf(String database) {
        List<String> rows = new ArrayList<>();
        for (String select : List.of(
                "* FROM bin",
                "*, hex(qty) FROM item",
                "* FROM tag",
                "rowid, * FROM log",
                "rowid, *, language FROM note")) {
            rows.addAll(workspace.rows(database, "SELECT " + select + " ORDER BY 1"));
        }
        return rows;
    }
}
