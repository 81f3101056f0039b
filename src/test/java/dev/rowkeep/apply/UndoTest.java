package dev.rowkeep.apply;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UndoTest extends CommandLineTest {
    private static final String TABLE =
            "CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT COLLATE NOCASE CHECK (v <> 'bad'), w); INSERT INTO t VALUES (1, 'a', 1), (2, 'b', 1);";

    private Result importCsv(String options, String... lines) {
        return workspace
                .file("in.csv", String.join("\n", lines) + "\n")
                .run("import-csv t.db t in.csv --undo u.jsonl " + options);
    }

    private Result undo() {
        return workspace.run("apply t.db u.jsonl --format json");
    }

    private Result refusedUndo(int status) {
        List<String> before = workspace.dump();
        Result result = undo().exits(status);
        assertThat(workspace.dump()).isEqualTo(before);
        return result;
    }

    private void assertUndoes(Runnable run) {
        List<String> before = workspace.dump();
        run.run();
        assertThat(workspace.dump()).isNotEqualTo(before);
        undo().exits(0).isSilent();
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"-0.0, 0.0", "0.0, -0.0"})
    void restoresTheSignOfZero(String stored, String given) {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, x); INSERT INTO t VALUES (1, " + stored + ")");

        assertUndoes(() -> workspace
                .stdin("{\"id\": 1, \"x\": " + given + "}")
                .run("upsert t.db t - --undo u.jsonl")
                .exits(0));

        assertThat(workspace.rows("SELECT x FROM t")).containsExactly(stored);
    }

    @Test
    void restoresTheLanguageOfFullTextRows() {
        workspace.sql("""
                CREATE VIRTUAL TABLE f USING fts4(body, languageid=lid);
                INSERT INTO f (docid, body, lid) VALUES (1, 'hallo', 3), (2, 'salut', 4), (3, 'hej', 5)""");
        workspace.stdin("""
                {"op": "delete", "table": "f", "where": {"rowid": 1}}
                {"op": "update", "table": "f", "where": {"rowid": 2}, "values": {"body": "hola", "lid": 6}}
                {"op": "update", "table": "f", "where": {"rowid": 3}, "values": {"lid": 0}}
                """).run("apply t.db - --undo u.jsonl").exits(0);

        undo().exits(0).isSilent();

        assertThat(workspace.rows("SELECT docid, body, lid FROM f"))
                .containsExactly("1|'hallo'|3", "2|'salut'|4", "3|'hej'|5");
        assertThat(workspace.rows("SELECT docid FROM f WHERE f MATCH 'salut' AND lid = 4"))
                .containsExactly("2");
    }

    @Test
    void restoresARowThatATriggerReplacedThroughAnExpression() {
        workspace.sql(TABLE + """
                CREATE TABLE word (t_id REFERENCES t, text); CREATE UNIQUE INDEX once ON word (lower(text)) WHERE word.t_id > 0;
                INSERT INTO word VALUES (1, 'C');
                CREATE TRIGGER words AFTER INSERT ON t BEGIN REPLACE INTO word VALUES (new.id, new.v); END""");

        assertUndoes(() -> importCsv("", "id,v", "3,c").exits(0));
    }

    @Test
    void recordsALongChainOfCascades() {
        workspace.sql("BEGIN;" + TABLE
                + "CREATE TABLE c0 (id INTEGER PRIMARY KEY REFERENCES t ON DELETE CASCADE); INSERT INTO c0 VALUES (2);"
                + IntStream.range(1, 60)
                        .mapToObj(i ->
                                "CREATE TABLE c%1$d (id INTEGER PRIMARY KEY REFERENCES c%2$d ON DELETE CASCADE); INSERT INTO c%1$d VALUES (2);"
                                        .formatted(i, i - 1))
                        .collect(joining())
                + "COMMIT");

        assertUndoes(() -> importCsv("--delete-missing --cascade", "id", "1").exits(0));
    }

    @Test
    void writesTheDocumentedFormat() {
        workspace.sql(
                "CREATE TABLE part (_id INTEGER PRIMARY KEY, sku UNIQUE, stock INT); INSERT INTO part VALUES (4, 'LGT-200', 9)");
        workspace
                .run("upsert t.db part --set sku=LGT-200 --set stock=8 --undo u.jsonl")
                .exits(0)
                .isSilent();
        assertThat(workspace.read("u.jsonl")).isEqualTo("""
                {"rowkeep_undo":1,"database":"t.db"}
                {"begin":1,"tables":["part"]}
                {"op":"assert","table":"part","where":{"_id":4},"values":{"sku":"LGT-200","stock":8}}
                {"op":"update","table":"part","where":{"_id":4},"values":{"stock":9},"expect":1}
                {"end":1}
                {"committed":1}
                """);
        undo().exits(0).hasJson("{'updated':1,'unchanged':0,'rows':[{'table':'part','rowid':4}]}");
        refusedUndo(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UPDATE t SET v = 'NEW' WHERE id = 1",
                "UPDATE t SET w = 1.0 WHERE id = 1",
                "UPDATE t SET w = 5 WHERE id = 3",
                "DELETE FROM t WHERE id = 1",
                "INSERT INTO t VALUES (2, 'later', 1)",
                "INSERT INTO child VALUES (3)",
                "ALTER TABLE t ADD COLUMN note; UPDATE t SET note = 'later' WHERE id = 3"
            })
    void destroysNoLaterWork(String later) {
        workspace.sql(TABLE + "CREATE TABLE child (t REFERENCES t ON DELETE CASCADE)");
        importCsv("--delete-missing", "id,v", "1,first", "1,new", "3,c").exits(0);
        workspace.sql(later);
        refusedUndo(1).hasJson("{'conflicts':1}");
    }

    @Test
    void leavesLaterWorkOnOtherRowsAndAnEmptyNewColumn() {
        workspace.sql(TABLE);
        importCsv("", "id,v", "1,new", "3,c").exits(0);
        workspace.sql("UPDATE t SET v = 'later' WHERE id = 2; ALTER TABLE t ADD COLUMN n INT DEFAULT 7");
        undo().exits(0);
        assertThat(workspace.rows("SELECT v FROM t")).containsExactly("'a'", "'later'");
    }

    @Test
    void restoresRowsThatHadNoParent() {
        workspace.sql("""
                CREATE TABLE p (id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1), (2);
                CREATE TABLE t (id INTEGER PRIMARY KEY, p INT REFERENCES p); INSERT INTO t VALUES (1, 8), (2, 9), (3, 2)""");
        assertUndoes(() -> importCsv("--delete-missing", "id,p", "1,1").exits(0));
    }

    @Test
    void restoresNoRowWhoseParentHasGoneSince() {
        workspace.sql("""
                CREATE TABLE p (id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1), (2);
                CREATE TABLE t (id INTEGER PRIMARY KEY, p INT REFERENCES p); INSERT INTO t VALUES (1, 1), (2, 2)""");
        importCsv("--delete-missing", "id", "1").exits(0);
        workspace.sql("DELETE FROM p WHERE id = 2");
        refusedUndo(1).hasJson("{'rows':[{'reason':'foreign-key'}]}");
    }

    @Test
    void leavesNoFileUnlessARowWasCommitted() {
        workspace.sql(TABLE);
        importCsv("", "id,v", "1,a").exits(0);
        importCsv("--dry-run", "id,v", "1,new").exits(0);
        importCsv("", "id,v", "1,new", "2,bad").exits(1);
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("t.db", "in.csv");
    }

    @Test
    void leavesNoFileWhenTheCommitFails() throws SQLException {
        workspace.sql(TABLE);
        try (Connection reader = workspace.connect("t.db");
                java.sql.Statement statement = reader.createStatement()) {
            statement.executeUpdate("BEGIN; SELECT * FROM t");
            importCsv("--timeout 0", "id,v", "1,new").exits(6);
        }
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("t.db", "in.csv");
    }

    @ParameterizedTest
    @ValueSource(strings = {"old", "in.csv", "t.db", "t.db-wal", "-", "no/folder", "bad.csv"})
    void refusesAFileThatItShouldNotWrite(String file) {
        List<String> before = workspace
                .sql(TABLE)
                .file("old", "kept")
                .file("in.csv", "id\n5\n")
                .dump();
        workspace
                .run("import-csv t.db t in.csv --rejects bad.csv --undo " + file)
                .exits(2)
                .warns("--undo");
        assertThat(workspace.dump()).isEqualTo(before);
        assertThat(workspace.read("old")).isEqualTo("kept");
    }

    @Test
    void saysWhatItCannotTakeBack() {
        importCsv("--create --key k", "k", "a").exits(0).warns("u.jsonl will not take back the new table t");
        workspace.sql("""
                CREATE TABLE a (id INTEGER PRIMARY KEY AUTOINCREMENT); CREATE TABLE log (id);
                CREATE TRIGGER logged AFTER INSERT ON a BEGIN INSERT INTO log VALUES (new.id); END""");
        workspace
                .run("upsert t.db a --set id=4 --set more=1 --extra-columns add --undo a.jsonl")
                .exits(0)
                .warns("triggers", "logged", "the new columns of a", "the AUTOINCREMENT counter of a");
    }

    @Test
    void restoresWhatTriggersDidInItsTablesAndKeepsAFullTextIndexTrue() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, up INT, v TEXT, children INT DEFAULT 0, edits INT DEFAULT 0);
                CREATE VIRTUAL TABLE words USING fts5(v, content=t, content_rowid=id);
                CREATE TRIGGER added AFTER INSERT ON t BEGIN
                  UPDATE t SET children = children + 1 WHERE id = new.up; INSERT INTO words (rowid, v) VALUES (new.id, new.v); END;
                CREATE TRIGGER removed AFTER DELETE ON t BEGIN
                  UPDATE t SET children = children - 1 WHERE id = old.up; INSERT INTO words (words, rowid, v) VALUES ('delete', old.id, old.v); END;
                CREATE TRIGGER stamped BEFORE UPDATE OF up ON t BEGIN UPDATE t SET edits = edits + 1 WHERE id = old.id; END;
                INSERT INTO t (id, up, v) VALUES (1, NULL, 'root'), (2, 1, 'old'), (3, NULL, 'other')""");
        List<String> before = workspace.rows("SELECT * FROM t");
        importCsv("--delete-missing", "id,up,v", "1,,root", "3,1,other", "4,3,new", "5,1,new")
                .exits(0);
        undo().exits(0);
        assertThat(workspace.rows("SELECT * FROM t")).isEqualTo(before);
        assertThat(workspace.rows("SELECT rowid FROM words('old OR new')")).containsExactly("2");
    }

    @Test
    void treatsACascadeByTriggerLikeADeclaredOne() {
        workspace.sql(TABLE + """
CREATE TABLE child (t INT); INSERT INTO child VALUES (1), (2), (2);
CREATE TRIGGER cleanup AFTER DELETE ON t BEGIN DELETE FROM child WHERE t = old.id; DELETE FROM t WHERE w = -old.id; END""");
        assertUndoes(() -> {
            importCsv("--delete-missing", "id,w", "1,1", "4,-3", "3,1").exits(0);
            workspace.sql("INSERT INTO child (rowid, t) VALUES (9, 3)");
            refusedUndo(1).prints("a trigger would also delete the row of child with rowid = 9");
            workspace.sql("DELETE FROM child WHERE t = 3");
        });
    }

    @Test
    void restoresARowThatIsItsOwnParentAndChangedItsKey() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, up INT REFERENCES t ON UPDATE SET NULL); INSERT INTO t VALUES (1, 1), (2, 1)");
        assertUndoes(
                () -> workspace.stdin("""
{"op": "update", "table": "t", "where": {"id": 1}, "values": {"id": 5}}
{"op": "update", "table": "t", "where": {"id": 2}, "values": {"id": 6, "up": 2}}""").run("apply t.db - --undo u.jsonl").exits(0));
    }

    @Test
    void restoresTheRowsThatAViewReplaced() {
        workspace.sql("""
                CREATE TABLE base (k TEXT UNIQUE, v); INSERT INTO base VALUES ('a', 1), ('b', 2);
                CREATE VIEW t AS SELECT * FROM base;
                CREATE TRIGGER put INSTEAD OF INSERT ON t BEGIN REPLACE INTO base VALUES (new.k, new.v); END""");
        assertUndoes(() -> importCsv("--key k", "k,v", "a,x", "c,y").exits(0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fts5(k, a, b)", "fts4(k, a, b)", "rtree(k, a, b)"})
    void restoresAVirtualTable(String module) {
        workspace.sql("CREATE VIRTUAL TABLE t USING " + module
                + "; INSERT INTO t VALUES ('1', '1', '2'), ('2', '1', '2'), ('3', '1', '2')");
        List<String> before = workspace.rows("SELECT rowid, * FROM t");
        importCsv("--key k --commit-every 1", "k,a,b", "1,1,5").exits(2).warns("--commit-every");
        importCsv("--key k --delete-missing --format json", "k,a,b", "1,1,5", "3,1,2", "4,2,3")
                .hasJson("{'inserted':1,'updated':1,'deleted':1}");
        undo().exits(0);
        assertThat(workspace.rows("SELECT rowid, * FROM t")).containsExactlyInAnyOrderElementsOf(before);
    }

    @Test
    void removesCreatedParents() {
        workspace.sql("""
                CREATE TABLE town (id INTEGER PRIMARY KEY, name TEXT UNIQUE); INSERT INTO town VALUES (1, 'Ely');
                CREATE TABLE t (id INTEGER PRIMARY KEY, town INT REFERENCES town)""");
        assertUndoes(
                () -> importCsv("--lookup town=town.name --create-parents --format json", "id,town", "1,Ely", "2,Bath")
                        .hasJson("{'inserted':2,'created_parents':1}"));
    }

    @Test
    void leavesOutTheTriggersThatTheRunLeftOut() {
        workspace.sql(
                TABLE
                        + "CREATE TABLE log (id); CREATE TRIGGER logged AFTER UPDATE ON t BEGIN INSERT INTO log VALUES (new.id); END");
        List<String> before = workspace.dump();
        importCsv("--skip-trigger LOGGED", "id,v", "1,new").exits(0);
        undo().exits(0).warns("LOGGED is left out");
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @Test
    void saysThatAFullTextIndexIsBehindItsTable() {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT);
                CREATE VIRTUAL TABLE f USING fts5 (v, content = t, content_rowid = id);
                CREATE TRIGGER ai AFTER INSERT ON t BEGIN INSERT INTO f (rowid, v) VALUES (new.id, new.v); END;
                CREATE TRIGGER ad AFTER DELETE ON t BEGIN
                  INSERT INTO f (f, rowid, v) VALUES ('delete', old.id, old.v);
                END""");
        String rebuild = "INSERT INTO \"f\" (\"f\") VALUES ('rebuild')";
        importCsv("--skip-trigger ai", "id,v", "1,word").exits(0);
        Result refused = undo().exits(5).warns("index f is behind its table", rebuild, "--skip-trigger ad");
        assertThat(refused.out() + refused.err()).doesNotContain("corrupt", "backup");
        workspace.run("apply t.db u.jsonl --skip-trigger ad --dry-run").exits(0);
        workspace.sql(rebuild);
        undo().exits(0).warns("may not match its table");
        assertThat(workspace.rows("SELECT * FROM t")).isEmpty();
    }

    @Test
    void takesBackALongRunOnAWideTable() {
        workspace.sql("CREATE TABLE t ("
                + IntStream.range(0, 1999).mapToObj(i -> "c" + i).collect(joining(", "))
                + "); INSERT INTO t (c0) VALUES ('k0')");
        String rows = IntStream.range(0, 40).mapToObj(i -> "k" + i + ",x").collect(joining("\n"));
        assertUndoes(() -> importCsv("--key c0", "c0,c1998", rows).exits(0));
    }

    @Test
    void commitsNothingThatItCouldNotTakeBack() {
        workspace.sql(TABLE + "UPDATE t SET w = zeroblob(24000000) WHERE id = 2");
        importCsv("--delete-missing", "id", "1").exits(4).warns("id = 2 is too large for --undo");
        assertThat(workspace.rows("SELECT id FROM t")).hasSize(2);
        assertThat(workspace.path("").toFile().list()).containsExactlyInAnyOrder("t.db", "in.csv");
    }

    @Test
    void undoesAnUndo() {
        workspace.sql(TABLE);
        importCsv("--delete-missing", "id,v", "1,new", "3,c").exits(0);
        List<String> imported = workspace.dump();
        workspace.run("apply t.db u.jsonl --undo redo.jsonl").exits(0);
        workspace.stdin(workspace.read("redo.jsonl")).run("apply t.db -").exits(0);
        assertThat(workspace.dump()).isEqualTo(imported);
    }

    /** A kill before the second commit leaves the file cut off anywhere in the second step, up to its end mark. */
    @Test
    void passesOverALastStepThatWasNeverCommitted() throws IOException {
        List<String> before = workspace.sql(TABLE).dump();
        importCsv("--commit-every 3", "id,v", "1,x", "3,c", "4,d", "2,é", "2,b", "5,e")
                .exits(0);
        String file = workspace.read("u.jsonl");
        workspace.sql("DELETE FROM t WHERE id = 5");
        byte[] afterFirstStep = Files.readAllBytes(workspace.path("t.db"));
        for (int end = file.indexOf("{\"committed\":2}"); end > file.indexOf("{\"begin\":2"); end -= 13) {
            workspace.file("t.db", afterFirstStep).file("u.jsonl", Arrays.copyOf(file.getBytes(UTF_8), end));
            undo().exits(0).warns("step 2", "passed over");
            assertThat(workspace.dump()).isEqualTo(before);
        }
    }

    @Test
    void undoesALastStepThatWasCommittedButNotMarked() {
        workspace.sql(TABLE);
        assertUndoes(() -> {
            importCsv("--commit-every 2", "id,v", "1,x", "3,c", "1,y", "4,d").exits(0);
            workspace.file("u.jsonl", workspace.read("u.jsonl").replace("{\"committed\":2}\n", ""));
        });
    }

    @Test
    void reportsALaterEditToAStepThatWasNotMarked() {
        workspace.sql(TABLE);
        importCsv("", "id,v", "1,x", "2,y").exits(0);
        workspace
                .file("u.jsonl", workspace.read("u.jsonl").replace("{\"committed\":1}\n", ""))
                .sql("UPDATE t SET v = 'z' WHERE id = 2");
        refusedUndo(1);
    }

    @Test
    void refusesAFileOfALaterVersionOrWithDamage() {
        workspace.sql(TABLE);
        importCsv("", "id,v", "1,x").exits(0);
        String file = workspace.read("u.jsonl");
        workspace.file("u.jsonl", file.replace("undo\":1", "undo\":2"));
        refusedUndo(4).warns("version 2");
        workspace.file("u.jsonl", file + file);
        refusedUndo(4).warns("line 7", "one by one");
    }
}
