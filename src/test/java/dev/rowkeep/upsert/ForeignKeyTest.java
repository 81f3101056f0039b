package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForeignKeyTest extends UpsertTestCase {
    private static final String DEFERRED = "DEFERRABLE INITIALLY DEFERRED";

    /** A foreign key that is checked at once, one that is deferred, and a deferred one on a table with a trigger. */
    static Stream<String> staffTables() {
        String table = "CREATE TABLE t (id INTEGER PRIMARY KEY, boss INT REFERENCES t %s, note TEXT)";
        return Stream.of(
                table.formatted(""),
                table.formatted(DEFERRED),
                table.formatted(DEFERRED) + "; CREATE TRIGGER i AFTER INSERT ON t BEGIN SELECT 1; END");
    }

    @ParameterizedTest
    @MethodSource("staffTables")
    void letsRowsWaitForTheirParentsAndReportsThemInInputOrder(String table) {
        workspace.sql(table);
        importCsv("--rows all --format json", "id,boss,note", "1,2,first", "1,,second", "2,3,", "4,4,", "3,,")
                .exits(0)
                .hasJson("""
                        {'rows':[{'line':2,'outcome':'inserted'},{'line':3,'outcome':'updated'},{'line':4},{'line':5},{'line':6}]}""");
        assertRows("SELECT * FROM t", "1|NULL|'second'", "2|3|NULL", "3|NULL|NULL", "4|4|NULL");
    }

    @ParameterizedTest
    @MethodSource("staffTables")
    void refusesAnOrphanAndItsDescendants(String table) {
        workspace.sql(table);
        importCsv("--on-conflict skip --format json", "id,boss", "1,2", "2,99", "3,", "2,3")
                .exits(3)
                .hasJson("{'inserted':3,'rows':[{'line':3,'reason':'foreign-key'}]}")
                .prints("id = 99");
        importCsv("--format json", "id,boss", "5,6", "6,99").exits(1).hasJson("{'rows':[{'line':2},{'line':3}]}");
    }

    @ParameterizedTest
    @MethodSource("staffTables")
    void writesRowsThatAreEachOthersParents(String table) {
        workspace.sql(table);
        importCsv("--on-conflict skip --format json", "id,boss", "1,2", "2,1", "3,1", "4,99")
                .exits(3)
                .hasJson("{'inserted':3}");
        assertRows("SELECT id, boss FROM t", "1|2", "2|1", "3|1");
    }

    @Test
    void refusesACycleThatAlsoLacksAnotherParent() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, mate INT REFERENCES t, boss INT REFERENCES t)");
        importCsv("--on-conflict skip --format json", "id,mate,boss", "1,2,", "2,1,99", "3,4,", "4,3,")
                .exits(3)
                .hasJson("{'rows':[{'line':2},{'line':3}]}");
        assertRows("SELECT id FROM t", "3", "4");
    }

    @Test
    void loadsALongChainThatComesInReverse() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, boss INT REFERENCES t)");
        String chain = IntStream.rangeClosed(1, 3000)
                .mapToObj(id -> id + "," + (id + 1))
                .collect(joining("\n"));
        JsonNode rows = importCsv("--rows all --format json", "id,boss", chain, "3001,")
                .exits(0)
                .json()
                .get("rows");
        assertThat(rows.findValues("line")).hasSize(3001).isSortedAccordingTo(Comparator.comparing(JsonNode::asLong));
    }

    @Test
    void stopsBeforeARowWhoseParentNeverCame() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, boss INT REFERENCES t)");
        importCsv("--on-conflict stop --rows all --format json", "id,boss", "1,2", "2,", "3,99", "4,")
                .exits(3)
                .hasJson(
                        "{'inserted':2,'skipped':1,'last_line':3,'rows':[{'line':2},{'line':3},{'line':4,'outcome':'conflict'}]}");
        assertRows("SELECT id FROM t", "1", "2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", DEFERRED})
    void refusesToTakeAValueFromUnderAChild(String deferred) {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, code TEXT UNIQUE); INSERT INTO t VALUES (1, 'a'), (2, 'b');
                CREATE TABLE child (code REFERENCES t (code) %s); INSERT INTO child VALUES ('a')""".formatted(deferred));
        importCsv("--on-conflict skip", "id,code", "1,x", "2,y")
                .exits(3)
                .prints("line 2: foreign-key", "a row of child");
        assertRows("SELECT code FROM t ORDER BY id", "'a'", "'y'");
    }

    @Test
    void tracesADeferredViolationThatATriggerCaused() {
        workspace.sql("""
                CREATE TABLE p (id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1); CREATE TABLE t (id INTEGER PRIMARY KEY);
                CREATE TABLE log (p REFERENCES p DEFERRABLE INITIALLY DEFERRED); INSERT INTO log VALUES (77);
                CREATE TRIGGER i AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.id); END""");
        importCsv("--on-conflict skip", "id", "2", "1").exits(3).prints("line 2: foreign-key", "log.p");
        assertRows("SELECT * FROM log", "77", "1");
    }

    @Test
    void enforcesNothingWhenForeignKeysAreOff() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, boss INT REFERENCES t " + DEFERRED + ")");
        importCsv("--pragma foreign_keys=off", "id,boss", "1,99").exits(0);
        assertRows("SELECT * FROM t", "1|99");
    }
}
