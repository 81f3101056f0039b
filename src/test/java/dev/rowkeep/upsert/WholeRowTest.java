package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --whole-row} books nothing twice, and loses no twin. */
class WholeRowTest extends UpsertTestCase {
    private static final String TABLE =
            "CREATE TABLE t (id INTEGER PRIMARY KEY, day DATE, payee TEXT, debit REAL, note TEXT)";
    private static final String HEADER = "day,payee,debit";
    private static final String CAFE = "2025-01-02,cafe,3.5";
    private static final String WAGE = "2025-01-15,wage,";

    @ParameterizedTest
    @ValueSource(strings = {"", "--commit-every 1", "--lock deferred"})
    void pairsTwinsInOrder(String options) {
        workspace.sql(TABLE);
        importCsv("--whole-row " + options, HEADER, CAFE, WAGE, CAFE)
                .exits(0)
                .isSilent()
                .prints("3 inserted");
        untouched(() -> importCsv("--whole-row " + options, HEADER, CAFE, CAFE, WAGE))
                .exits(0)
                .isSilent()
                .prints("3 unchanged");
        importCsv("--whole-row " + options, HEADER, CAFE, CAFE, CAFE)
                .exits(0)
                .prints("1 inserted, 0 updated, 2 unchanged");
        importCsv("--whole-row --delete-missing", HEADER, CAFE, WAGE, CAFE).exits(0);
        assertRows("SELECT id, payee FROM t", "1|'cafe'", "2|'wage'", "3|'cafe'");
    }

    /** Each kind of row is stored as often as the file has it that has it most. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void givesInOneRunWhatSeveralRunsGive(int seed) {
        Random random = new Random(seed);
        Map<String, Long> most = new TreeMap<>();
        workspace.sql(TABLE).sql("each.db", TABLE);
        for (String file : List.of("a.csv", "b.csv", "c.csv")) {
            List<String> payees =
                    Stream.generate(() -> "p" + random.nextInt(150)).limit(400).toList();
            payees.stream()
                    .collect(Collectors.groupingBy(payee -> payee, Collectors.counting()))
                    .forEach((payee, count) -> most.merge(payee, count, Math::max));
            workspace.file(file, payees.stream().collect(joining(",\n", "payee,debit\n", ",\n")));
            workspace
                    .run("import each.db t " + file + " --whole-row --file-column note")
                    .exits(0);
        }

        workspace
                .run("import t.db t a.csv b.csv c.csv b.csv --whole-row --file-column note")
                .exits(0)
                .isSilent()
                .prints("0 updated");

        assertThat(workspace.dump()).isEqualTo(workspace.dump("each.db"));
        assertThat(workspace.rows("SELECT payee, count(*) FROM t GROUP BY payee"))
                .isEqualTo(most.entrySet().stream()
                        .map(each -> "'" + each.getKey() + "'|" + each.getValue())
                        .toList());
    }

    @Test
    void createsATableWithoutAUniqueKey() {
        importCsv("--whole-row --create", HEADER, CAFE, CAFE, WAGE).exits(0).prints("3 inserted");
        untouched(() -> importCsv("--whole-row --create", HEADER, CAFE, CAFE, WAGE))
                .exits(0)
                .prints("3 unchanged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--keep note", "--touch note"})
    void comparesNeitherKeptNorAbsentColumns(String option) {
        workspace.sql(TABLE + "; INSERT INTO t VALUES (7, '2025-01-02', 'cafe', 3.5, 'mine')");
        untouched(() -> importCsv("--whole-row --set note=new " + option, "id,day,payee", ",2025-01-02,cafe"))
                .exits(0)
                .prints("1 unchanged");
        importCsv("--whole-row --set note=new", HEADER, CAFE).exits(0).prints("1 inserted");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "TEXT; ''; \"\"",
                "TEXT; NULL; \"\"",
                "REAL; 3; 3.00",
                "DATE; '2025-01-02T00:00:00Z'; 2025-01-02",
                "DATE; '2025-01-22'; 22.01.2025",
                "DATE; '22.01.2025'; 22.01.2025",
                "NUMERIC; '3 EUR'; 3 EUR",
                "\"\"; 5; 5",
                "\"\"; '5'; 5",
                "\"\"; 2.5; 2.5",
                "BLOB; x'00ff'; 00ff"
            })
    void findsAValueInTheFormInWhichItIsStored(String type, String stored, String given) {
        workspace.sql("CREATE TABLE t (k TEXT, a " + type + ", b " + type + "); INSERT INTO t VALUES ('x', " + stored
                + ", " + stored + ")");
        untouched(() -> importCsv("--whole-row", "k,a,b", "x," + given + "," + given))
                .exits(0)
                .prints("1 unchanged");
    }

    @Test
    void refusesToCompareAColumnThatTheStoredRowsLack() {
        workspace.sql(TABLE);
        importCsv("--whole-row", HEADER, CAFE).exits(0);
        String[] wider = {HEADER + ",status", CAFE + ",paid", WAGE + ",due"};
        untouched(() -> importCsv("--whole-row --extra-columns add", wider))
                .exits(2)
                .warns("--keep status");
        importCsv("--whole-row --extra-columns add --keep status", wider).exits(0);
        assertRows("SELECT payee, status FROM t", "'cafe'|NULL", "'wage'|'due'");
    }

    @Test
    void keepsApartWhatOnlyLooksEqual() {
        workspace.sql("CREATE TABLE t (a, b TEXT COLLATE NOCASE); INSERT INTO t VALUES ('007', 'x'), (0, NULL)");
        upsert("--whole-row", "{'a':'7','b':'x'}", "{'a':'007','b':'X'}", "{'a':null,'b':null}", "{'a':0,'b':''}")
                .exits(0)
                .hasJson("{'inserted':3,'unchanged':1}");
    }

    @Test
    void takesRowsOfJsonThatEachGiveOtherFields() {
        workspace.sql(TABLE);
        String[] rows = {
            "{'payee':'a','debit':1,'note':'x'}",
            "{'payee':'a','debit':1}",
            "{'payee':'a'}",
            "{'note':'x'}",
            "{'payee':'a','debit':2}"
        };
        upsert("--whole-row", rows).exits(0).hasJson("{'inserted':5}");
        untouched(() -> upsert("--whole-row", rows)).exits(0).hasJson("{'unchanged':5}");
    }

    @Test
    void comparesTheParentThatALookupFinds() {
        workspace.sql(
                "CREATE TABLE p (id INTEGER PRIMARY KEY, name TEXT UNIQUE); CREATE TABLE t (payee INTEGER REFERENCES p, debit REAL)");
        String options = "--whole-row --lookup payee=p.name --create-parents --if-exists skip";
        importCsv(options, "payee,debit", "a,1", "a,1").exits(0);
        importCsv(options, "payee,debit", "b,1", "a,1", "a,1").exits(0).prints("1 inserted");
        assertRows("SELECT * FROM t", "1|1.0", "1|1.0", "2|1.0");
    }

    @Test
    void overwritesNoRowThatHasTheSamePrimaryKey() {
        workspace.sql(
                "CREATE TABLE t (k TEXT PRIMARY KEY, v TEXT) WITHOUT ROWID; INSERT INTO t VALUES ('a', 'x'), ('b', 'y')");
        untouched(() -> upsert("--whole-row", "{'k':'a','v':'x'}", "{'k':'b','v':'z'}"))
                .exits(1)
                .hasJson("{'unchanged':1,'conflicts':1}");
    }

    @Test
    void obeysIfMissingAndCanBeUndone() {
        workspace.sql(TABLE);
        List<String> before = workspace.dump();
        untouched(() -> importCsv("--whole-row --if-missing skip", HEADER, CAFE))
                .exits(0)
                .prints("1 skipped");
        untouched(() -> importCsv("--whole-row --if-missing fail", HEADER, CAFE))
                .exits(1)
                .prints("absent");
        importCsv("--whole-row --undo undo", HEADER, CAFE, CAFE).exits(0);
        workspace.run("apply t.db undo").exits(0);
        assertThat(workspace.dump()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--key day",
                "--append",
                "--normalize",
                "--if-newer day",
                "--duplicates first",
                "--rejects bad.csv",
                "--base in.csv"
            })
    void refusesAnotherWayToMatch(String option) {
        workspace.sql(TABLE);
        untouched(() -> importCsv("--whole-row " + option, HEADER, CAFE))
                .exits(2)
                .warns("cannot go with", "--whole-row", option.split(" ")[0]);
    }

    @Test
    void refusesAViewAndARowWithNothingToCompare() {
        workspace.sql(
                TABLE
                        + "; CREATE VIEW v AS SELECT payee FROM t; CREATE TRIGGER i INSTEAD OF INSERT ON v BEGIN INSERT INTO t (payee) VALUES (new.payee); END");
        untouched(() -> importCsv("--whole-row --keep payee", "payee", "a"))
                .exits(1)
                .prints("missing-key");
        untouched(() -> workspace.run("import t.db v in.csv --whole-row"))
                .exits(2)
                .warns("no rowid");
    }

    @Test
    void isNamedWhereRowsLackAKey() {
        importCsv("--create", HEADER, CAFE).exits(2).warns("--whole-row");
        workspace.sql(TABLE);
        importCsv("", HEADER, CAFE).exits(2).warns("--whole-row");
        importCsv("--key payee,debit", HEADER, WAGE).exits(1).prints("missing-key", "--whole-row");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {"~cafe  ~|cafe", "cafe|~cafe  ~", "0042|42", "café|cafe\u0301"})
    void warnsOfARowThatOnlyLooksLikeAStoredOne(String stored, String given) {
        workspace.sql(TABLE);
        importCsv("--whole-row", HEADER, "2025-01-02," + stored + ",1", WAGE).exits(0);
        String row = "2025-01-02," + given + ",1";

        untouched(() -> importCsv("--whole-row --strict", HEADER, row, WAGE))
                .exits(1)
                .warns("line 2 is a new row, although a stored one differs only in spelling (payee = '" + stored + "'");
        importCsv("--whole-row --allow look-alike-key", HEADER, row, WAGE)
                .exits(0)
                .prints("1 inserted, 0 updated, 1 unchanged");
        importCsv("--whole-row --strict", HEADER, row, row, WAGE).exits(0).prints("1 inserted, 0 updated, 2 unchanged");
    }
}
