package dev.rowkeep.upsert;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConstraintTest extends UpsertTestCase {
    private static final String LOGGING = """
            ; CREATE TABLE log (what UNIQUE);
            CREATE TRIGGER i AFTER INSERT ON t BEGIN INSERT OR IGNORE INTO log VALUES ('written'); END""";

    static Stream<Arguments> clausesWithAndWithoutTriggers() {
        return Stream.of("ABORT", "FAIL", "IGNORE", "REPLACE", "ROLLBACK")
                .flatMap(clause -> Stream.of(Arguments.of(clause, ""), Arguments.of(clause, LOGGING)));
    }

    @ParameterizedTest
    @MethodSource("clausesWithAndWithoutTriggers")
    void letsNoConflictClauseAct(String clause, String trigger) {
        workspace.sql("""
                CREATE TABLE t (id INTEGER PRIMARY KEY, u TEXT UNIQUE ON CONFLICT %1$s, n TEXT NOT NULL ON CONFLICT %1$s DEFAULT 'd');
                INSERT INTO t VALUES (1, 'a', 'x'), (2, 'b', 'x')""".formatted(clause) + trigger);
        upsert(
                        "--on-conflict skip --rows conflicts",
                        "{'id':3,'u':'c'}",
                        "{'id':4,'u':'a'}",
                        "{'id':2,'u':'a'}",
                        "{'id':1,'n':null}",
                        "{'id':5,'n':null}",
                        "{'id':6,'u':'e'}")
                .exits(3)
                .hasJson(
                        "{'rows':[{'reason':'key-clash'},{'reason':'key-clash'},{'reason':'not-null'},{'reason':'not-null'}]}");
        assertRows("SELECT * FROM t", "1|'a'|'x'", "2|'b'|'x'", "3|'c'|'d'", "6|'e'|'d'");
    }

    @Test
    void updatesARowThatOmitsANotNullColumn() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, label TEXT NOT NULL, n INT); INSERT INTO t VALUES (1, 'a', 1)");
        upsert("--on-conflict skip", "{'id':1,'n':2}", "{'id':2,'n':2}")
                .exits(3)
                .prints("label must not be NULL");
        assertRows("SELECT * FROM t", "1|'a'|2");
    }

    @Test
    void goesOnAfterErrorsThatCloseAStatement() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, doc TEXT CHECK (doc ->> 'n' > 0))");
        importCsv("--raw --on-conflict skip --format json", "id,doc", "x,", "1,{", "2,\"{\"\"n\"\":0}\"", "3,")
                .exits(3)
                .hasJson("{'inserted':1,'rows':[{'reason':'type'},{'reason':'check'},{'reason':'check'}]}");
    }

    @Test
    void firesOnlyTheTriggersOfWhatChanged() {
        workspace.sql("""
                CREATE TABLE t (k TEXT PRIMARY KEY, a INT, b INT); INSERT INTO t VALUES ('x', 1, 1), ('y', 1, 1); CREATE TABLE log (what);
                CREATE TRIGGER i BEFORE INSERT ON t BEGIN INSERT INTO log VALUES ('insert'); END;
                CREATE TRIGGER a AFTER UPDATE OF a ON t BEGIN INSERT INTO log VALUES ('a of ' || new.k); END;
                CREATE TRIGGER b AFTER UPDATE OF b ON t BEGIN INSERT INTO log VALUES ('b of ' || new.k); END""");
        importCsv("", "k,a,b", "x,1,2", "y,1,1").exits(0);
        assertRows("SELECT * FROM log", "'b of x'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT RAISE(ABORT, 'no')",
                "SELECT RAISE(FAIL, 'no')",
                "SELECT RAISE(IGNORE)",
                "INSERT INTO log VALUES (NULL)"
            })
    void undoesTheEffectsOfATriggerThatRefusesARow(String refusal) {
        workspace.sql("""
                CREATE TABLE t (k TEXT PRIMARY KEY); CREATE TABLE log (what NOT NULL);
                CREATE TRIGGER i BEFORE INSERT ON t WHEN new.k = 'b' BEGIN INSERT INTO log VALUES (1); %s; END""".formatted(refusal));
        upsert("--on-conflict skip", "{'k':'a'}", "{'k':'b'}", "{'k':'c'}")
                .exits(3)
                .hasJson("{'rows':[{'rowid':1},{'reason':'trigger'},{'rowid':2}]}");
        assertRows("SELECT * FROM log");
    }

    @Test
    void reportsNoRowidForARowThatATriggerDeleted() {
        workspace.sql(
                "CREATE TABLE t (k TEXT PRIMARY KEY); CREATE TRIGGER i AFTER INSERT ON t BEGIN DELETE FROM t; END");
        upsert("", "{'k':'a'}").exits(1).prints("deleted the row");
    }

    @Test
    void endsTheRunWhenATriggerRollsBack() {
        workspace.sql("""
                CREATE TABLE t (k TEXT PRIMARY KEY);
                CREATE TRIGGER i BEFORE INSERT ON t WHEN new.k = 'b' BEGIN SELECT RAISE(ROLLBACK, 'never'); END""");
        untouched(() -> upsert("--on-conflict skip", "{'k':'a'}", "{'k':'b'}", "{'k':'c'}"))
                .exits(1)
                .hasJson("{'committed':false,'inserted':1,'skipped':1,'rows':[{'line':2,'reason':'trigger'}]}");
    }

    @Test
    void namesTheTriggersWhenOneCannotBeCompiled() {
        workspace.sql(
                "CREATE TABLE t (k TEXT PRIMARY KEY); CREATE TRIGGER odd AFTER INSERT ON t BEGIN SELECT no_such(1); END");
        untouched(() -> upsert("", "{'k':'a'}")).warns("no_such", "odd");
    }
}
