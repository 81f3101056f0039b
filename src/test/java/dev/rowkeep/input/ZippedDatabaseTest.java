package dev.rowkeep.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.RunningWatch;
import dev.rowkeep.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ZippedDatabaseTest extends CommandLineTest {
    private static final String NOTE = "CREATE TABLE note(slug TEXT PRIMARY KEY NOT NULL);";

    private final Map<String, byte[]> members = new LinkedHashMap<>();
    private byte[] database = {};

    /** Like an app's backup: among other files, under any name, and with its last rows in the WAL. */
    @BeforeEach
    void backUp() throws Exception {
        members.put("settings.json", "{}".getBytes(UTF_8));
        members.put("__MACOSX/._data", new byte[20]);
        workspace.sql("app.db", NOTE + "INSERT INTO note VALUES ('a'); PRAGMA journal_mode = WAL");
        database = Files.readAllBytes(workspace.path("app.db"));
        try (Connection app = workspace.connect("app.db");
                PreparedStatement insert = app.prepareStatement("INSERT INTO note VALUES ('b')")) {
            insert.execute();
            members.put("../backup/data", database);
            members.put("../backup/data-wal", Files.readAllBytes(workspace.path("app.db-wal")));
        }
        pack();
    }

    @Test
    void readsTheDatabaseWithItsWal() {
        workspace
                .run("query b.bak 'SELECT * FROM note' --format json")
                .exits(0)
                .hasJson("[{'slug': 'a'}, {'slug': 'b'}]")
                .warns("backup/data in a ZIP");
        workspace.run("inspect b.bak").exits(0).prints("b.bak", "note");
        workspace.run("keys-check b.bak").exits(0);
        workspace.run("diff b.bak app.db").exits(0);
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("app.db", "b.bak");
    }

    @Test
    void mergesFromIt() {
        workspace
                .sql(NOTE + "INSERT INTO note VALUES ('c')")
                .run("merge t.db b.bak")
                .exits(0);
        assertThat(workspace.rows("SELECT slug FROM note ORDER BY 1")).containsExactly("'a'", "'b'", "'c'");
    }

    @Test
    void neverWritesToIt() {
        workspace.run("upsert b.bak note --set slug=c").exits(5).warns("Unpack it first");
        workspace.run("query b.bak 'SELECT count(*) n FROM note' --format json").hasJson("[{'n': 2}]");
    }

    @Test
    void choosesNoneOfTwo() {
        members.put("cache.db", database);
        pack().run("inspect b.bak").exits(5).warns("holds 2 databases", "backup/data", "cache.db");
    }

    @Test
    void saysThatThereIsNone() {
        members.remove("../backup/data");
        pack().run("inspect b.bak").exits(5).warns("a ZIP archive that holds none");
    }

    @Test
    void refusesAnArchiveThatIsCutOff() {
        workspace.file("b.bak", Arrays.copyOf(Archives.zipBytes(members), 300));
        workspace.run("inspect b.bak").exits(5).warns("cut off");
    }

    @Test
    void watchesAnArchiveThatIsReplaced() throws IOException {
        try (RunningWatch watch = new RunningWatch(workspace, "watch b.bak --format jsonl --quiet")) {
            workspace.sql("app.db", "INSERT INTO note VALUES ('c')");
            workspace.file("next", Archives.zipBytes(Map.of("data", Files.readAllBytes(workspace.path("app.db")))));
            Files.move(workspace.path("next"), workspace.path("b.bak"), StandardCopyOption.ATOMIC_MOVE);
            watch.sees("{'outcome': 'inserted', 'values': {'slug': 'c'}}");
        }
    }

    private Workspace pack() {
        return workspace.file("b.bak", Archives.zipBytes(members));
    }
}
