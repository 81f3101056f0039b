package dev.rowkeep.merge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Shell;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** rowkeep as the merge driver of a real git, in the cases that docs/guide/git.md does not show. */
class GitMergeTest extends CommandLineTest {
    private static final String TABLE = "CREATE TABLE t(id INTEGER PRIMARY KEY, a, b);";

    @BeforeEach
    void createRepository() {
        workspace
                .environment("GIT_CONFIG_GLOBAL", "/dev/null")
                .file(".gitattributes", "*.db merge=rowkeep\n")
                .file(".gitignore", ".bin\n");
        shell("""
                git init -q -b main . && git config user.name Test && git config user.email test@example.com &&
                git config merge.rowkeep.driver 'rowkeep merge %A %B --base %O --quiet --strict'""").exits(0);
    }

    @Test
    void mergesFilesInWalModeAndLeavesNothingBehind() {
        workspace.sql("PRAGMA journal_mode = WAL;" + TABLE + "INSERT INTO t VALUES (1, 0, 0), (2, 0, 0), (9, 0, 0)");
        mergeBranches("UPDATE t SET a = 1 WHERE id = 1", "UPDATE t SET b = 2; DELETE FROM t WHERE id = 2")
                .exits(0);
        assertThat(shell("git status --porcelain").out()).isEmpty();
        assertThat(workspace.rows("SELECT * FROM t")).containsExactly("1|1|2", "9|0|2");
    }

    @Test
    void mergesAFileThatBothBranchesAdded() {
        mergeBranches(TABLE + "INSERT INTO t VALUES (1, 'x', 0)", TABLE + "INSERT INTO t VALUES (1, 'y', 0)")
                .exits(0);
        assertThat(workspace.rows("SELECT id, a FROM t")).containsExactly("1|'x'", "2|'y'");
    }

    @Test
    void stopsAtAChangeToTheSchema() {
        workspace.sql(TABLE + "INSERT INTO t VALUES (1, 0, 0)");
        mergeBranches("UPDATE t SET a = 1", "UPDATE t SET b = 2; CREATE INDEX i ON t(a)")
                .exits(1)
                .prints("index i was added", "CONFLICT");
        assertThat(workspace.rows("SELECT * FROM t")).containsExactly("1|1|0");
    }

    private Result mergeBranches(String here, String there) {
        shell("git add . && git commit -qm base && git switch -qc other").exits(0);
        workspace.sql(there);
        shell("git add . && git commit -qm there && git switch -q main").exits(0);
        workspace.sql(here);
        return shell("git add . && git commit -qm here && git merge --no-edit other");
    }

    private Result shell(String script) {
        return new Shell(workspace).run(script);
    }
}
