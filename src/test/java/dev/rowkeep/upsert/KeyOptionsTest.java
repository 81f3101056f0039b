package dev.rowkeep.upsert;

import static java.util.stream.Collectors.joining;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --key rowid}, {@code --duplicates each}, {@code --normalize} and {@code --touch}. */
class KeyOptionsTest extends UpsertTestCase {
    private static final String COMPOSED = "Caf\u00e9";
    private static final String DECOMPOSED = "Cafe\u0301";

    @ParameterizedTest
    @CsvSource({"name, rowid", "rowid, _rowid_", "name, OID"})
    void editsATableWithoutAKeyByRowid(String column, String rowid) {
        workspace.sql("CREATE TABLE t (" + column + " TEXT); INSERT INTO t (oid, " + column
                + ") VALUES (4, 'a'), (7, 'a'), (9, 'a')");
        importCsv("--append --delete-missing --key " + rowid, rowid + "," + column, "4,a", "9,b", "12,c", ",d")
                .exits(0)
                .isSilent();
        assertRows("SELECT oid, * FROM t", "4|'a'", "9|'b'", "12|'c'", "13|'d'");
    }

    @Test
    void keepsThePrimaryKeyWhenMatchingByRowid() {
        workspace.sql("CREATE TABLE t (code TEXT PRIMARY KEY); INSERT INTO t VALUES ('a')");
        untouched(() -> importCsv("--key rowid --format json", "rowid,code", "1,b", "2,"))
                .hasJson("{'rows':[{'reason':'key-change'},{'reason':'missing-key'}]}");
    }

    @Test
    void takesTheRowidForTheIntegerPrimaryKey() {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, n); INSERT INTO t VALUES (1, 1)");
        importCsv("--key rowid", "id,n", "1,2").exits(0).prints("1 updated");
        importCsv("--key rowid --on-conflict skip", "rowid,id,n", "1,1,2", "5,5,5", "6,,6", "7,8,9")
                .exits(3)
                .prints("1 unchanged", "both are the rowid");
        assertRows("SELECT id FROM t", "1", "5", "6");
    }

    @Test
    void refusesTheRowidOfATableWithoutOne() {
        workspace.sql("CREATE TABLE t (code PRIMARY KEY) WITHOUT ROWID");
        importCsv("--key rowid", "rowid,code", "1,a").exits(2).warns("WITHOUT ROWID");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "; CREATE INDEX by_day ON t (day, amount)"})
    void matchesTheNthRowToTheNthStoredOne(String index) {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, day TEXT, amount REAL, note TEXT)" + index);
        String options = "--key day,amount --duplicates each --delete-missing";
        IntFunction<String> payments = count -> IntStream.range(0, count)
                .mapToObj(i -> "mon," + i % 2 + ",n" + i)
                .collect(joining("\n"));

        importCsv(options, "day,amount,note", payments.apply(60))
                .exits(0)
                .isSilent()
                .prints("60 inserted");
        importCsv(options, "day,amount,note", payments.apply(61)).exits(0).prints("1 inserted", "60 unchanged");
        importCsv(options, "day,amount,note", payments.apply(3)).exits(0).prints("3 unchanged", "58 deleted");
        assertRows("SELECT id, note FROM t", "1|'n0'", "2|'n1'", "3|'n2'");
    }

    @Test
    void countsARefusedRowAmongTheOccurrences() {
        workspace.sql("CREATE TABLE t (k TEXT, n INT CHECK (n > 0)); INSERT INTO t VALUES ('a', 1), ('a', 2)");
        importCsv("--key k --duplicates each --on-conflict skip", "k,n", "a,0", "a,5")
                .exits(3);
        assertRows("SELECT n FROM t", "1", "5");
    }

    @Test
    void letsNoRowTakeThePlaceOfOneThatFailed() {
        workspace.sql("CREATE TABLE t (k TEXT, n INT)");
        String options = "--key k --duplicates each --on-conflict skip";
        for (int run = 0; run < 2; run++) {
            importCsv(options, "k,n", "a,1", "a,x", "a,3").exits(3).prints("1 duplicate");
            assertRows("SELECT n FROM t", "1");
        }
        importCsv(options, "k,n", "a,1", "a,2", "a,3").exits(0);
        untouched(() -> importCsv(options, "k,n", "a,1", "a,2,x", "a,3", "a,3"))
                .exits(3)
                .prints("ambiguous");
        importCsv(options + " --rejects r.csv", "k,n", "a,1").exits(2);
    }

    @Test
    void createsNoUniqueKeyForRowsThatRepeat() {
        importCsv("--create --key n --duplicates each", "n", "1", "1").exits(0);
        assertRows("SELECT * FROM t", "1|1", "2|1");
    }

    @Test
    void findsAStoredKeyThatHoldsABlank() {
        workspace.sql(
                "CREATE TABLE t (host TEXT, part TEXT, n INT, PRIMARY KEY (host, part)); INSERT INTO t VALUES ('a', '', 1), ('', '', 1), ('b', NULL, 1)");
        importCsv("--on-conflict skip --rows all --format json", "host,part,n", "a,,2", ",,1", "b,,1", ",,2", "c,,1")
                .hasJson(
                        "{'rows':[{'outcome':'updated'},{'outcome':'unchanged'},{'outcome':'unchanged'},{'reason':'missing-key'},{'reason':'missing-key'}]}");
    }

    @ParameterizedTest
    @CsvSource({COMPOSED + "," + DECOMPOSED, DECOMPOSED + "," + COMPOSED, "A\u00a0B,A B", "X1,X\u200b1"})
    void warnsOfALookAlikeKeyAndMatchesItWhenAsked(String stored, String given) {
        workspace.sql("CREATE TABLE t (k TEXT PRIMARY KEY, v TEXT); INSERT INTO t VALUES ('" + stored + "', 'a')");
        importCsv("--dry-run", "k,v", "other,b", given + ",b").exits(0).warns("warning: line 3", "--normalize");

        importCsv("--normalize --delete-missing", "k,v", given + ",b", "N\u200bew,c")
                .exits(0)
                .isSilent();
        assertRows("SELECT * FROM t", "'" + stored + "'|'b'", "'New'|'c'");
    }

    @Test
    void findsTwoStoredLookAlikesAmbiguous() {
        workspace.sql("CREATE TABLE t (k TEXT PRIMARY KEY, v); INSERT INTO t VALUES ('" + COMPOSED + "', 1), ('"
                + DECOMPOSED + "', 2)");
        untouched(() -> importCsv("--normalize --format json", "k,v", COMPOSED + ",3"))
                .hasJson("{'rows':[{'reason':'ambiguous'}]}");
    }

    @Test
    void writesATouchedColumnOnlyWithARealChange() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT, seen TEXT); INSERT INTO t VALUES (1, 'a', 'old'), (2, 'b', 'old')");
        importCsv("--set seen=new --touch seen", "id,v", "1,a", "2,B", "3,c")
                .exits(0)
                .prints("1 inserted, 1 updated, 1 unchanged");
        assertRows("SELECT seen FROM t", "'old'", "'new'", "'new'");
        importCsv("--touch seen", "id,v", "1,b").exits(2).warns("--set seen=");
    }
}
