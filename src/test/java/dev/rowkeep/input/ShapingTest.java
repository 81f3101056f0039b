package dev.rowkeep.input;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** --compute, --filter and --drop. */
class ShapingTest extends ImportTest {
    private static final String BANK = "ref;debit;credit\na;1.200,50;\nb;;40,25\n";
    private static final String AMOUNT = "amount=coalesce(credit, 0) - coalesce(debit, 0)";

    private Result shape(String input, String... options) {
        String file = input.startsWith("{") ? "in.json" : "in.csv";
        return workspace
                .file(file, input)
                .run(Stream.concat(Stream.of("import", "t.db", "t", file), Stream.of(options))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"fail", "ignore", "add"})
    void aFieldThatIsOnlyReadIsNoExtraColumn(String action) {
        table("ref TEXT PRIMARY KEY, amount REAL");
        Result result = shape(BANK, "--compute", AMOUNT, "--extra-columns", action, "--strict", "--format", "json")
                .exits(0);
        assertThat(result.out()).doesNotContain("debit");
        assertThat(stored()).containsExactly("'a'|-1200.5", "'b'|40.25");
        shape(BANK, "--compute", AMOUNT).exits(0).prints("2 unchanged");
    }

    @Test
    void createsEveryColumnThatIsNotDropped() {
        shape(BANK, "--compute", AMOUNT, "--drop", "debit", "--create", "--key", "ref")
                .exits(0)
                .prints("ref TEXT, credit REAL, amount REAL.");
        assertThat(stored()).containsExactly("1|'a'|NULL|-1200.5", "2|'b'|40.25|40.25");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '~', textBlock = """
            typeof(n) || typeof(zip) || typeof(e) # 'integertextnull'
            n = '7' AND zip <> 1234               # 1
            date(day, '+1 day')                   # '2025-03-26'
            "First Name"                          # 'Ann''); --'
            length(first_name)                    # 9
            CAST(N AS TEXT) || text -- a remark   # '7x'
            x'AA' || ''                           # CAST(X'AA' AS TEXT)
            zeroblob(1)                           # X'00'
            0.1 + 0.2 * n                         # 1.5000000000000002
            9223372036854775807                   # 9223372036854775807
            (SELECT max(value) FROM json_each('[1, 9]') WHERE value > n) # 9
            """)
    void computesWithTheValuesThatCreateWouldStore(String sql, String expected) {
        table("id INTEGER PRIMARY KEY, v");
        shape(
                        "id,n,zip,e,day,First Name,text\n1,7,01234,,25.03.2025,Ann'); --,x\n",
                        "--compute",
                        "v=" + sql,
                        "--extra-columns",
                        "ignore")
                .exits(0);
        assertThat(workspace.rows("SELECT v IS " + expected + " FROM t")).containsExactly("1");
    }

    @Test
    void aComputedColumnReplacesItsFieldAndMayBeTheKey() {
        table("mail TEXT PRIMARY KEY, raw TEXT, state TEXT");
        workspace.sql("INSERT INTO t VALUES ('a@example.org', NULL, 'new')");
        shape(
                        "mail,state\nA@Example.org,paid\n",
                        "--compute",
                        "mail=lower(mail)",
                        "--map",
                        "mail=raw",
                        "--compute",
                        "state='seen'")
                .exits(0)
                .prints("1 updated");
        assertThat(stored()).containsExactly("'a@example.org'|'A@Example.org'|'seen'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '~', textBlock = """
            note=nmae                     # Did you mean name?
            note="paid"                   # text in single ones
            note=1; DROP TABLE t          # one expression
            note=1) FROM t WHERE (1       # one expression
            note=?                        # one expression
            note=sum(id)                  # aggregate
            note=(SELECT note FROM t)     # no such table
            note=DELETE FROM t            # not valid SQL
            note='open                    # not valid SQL
            note=                         # not valid SQL
            ntoe=name                     # Did you mean note?
            note                          # COLUMN=SQL
            """)
    void refusesWhatIsNoExpressionOverTheFields(String argument, String message) {
        table(NOTES);
        shape("id,name\n1,a\n", "--compute", argument, "--extra-columns", "ignore")
                .exits(2)
                .warns(message);
        assertThat(stored()).isEmpty();
    }

    @Test
    void anExpressionThatFailsIsThatRowsConflict() {
        table(NOTES);
        shape("id,j\n1,[1]\n2,[\n3,[3]\n", "--compute", "note=j ->> 0", "--on-conflict", "skip", "--rejects", "bad.csv")
                .exits(3)
                .prints("line 3", "--compute note failed: malformed JSON");
        assertThat(stored()).containsExactly("1|'1'", "3|'3'");
        assertThat(workspace.read("bad.csv")).isEqualTo("id,j\n2,[\n");
    }

    @Test
    void warnsOfAmountsThatAreReadAsText() {
        table("id INTEGER PRIMARY KEY, total REAL");
        String csv = "id,price\n1,$2.50\n2,$4\n";
        shape(csv, "--compute", "total=price * 2", "--strict")
                .exits(1)
                .warns("reads price as text", "--type price=REAL");
        shape("{\"id\": 1, \"price\": \"2.50\"}", "--filter", "price > 10", "--strict")
                .exits(1)
                .warns("--type price=NUMERIC");
        shape("id;price\n" + "1;2,50\n".repeat(300) + "2;pending\n", "--compute", "total=price * 2", "--strict")
                .exits(1)
                .warns("--null pending");
        assertThat(stored()).isEmpty();
        shape(csv, "--compute", "total=price * 2", "--type", "price=REAL", "--strict")
                .exits(0);
        assertThat(stored()).containsExactly("1|5.0", "2|8.0");
        shape("id,price\n3,free\n", "--compute", "total=price", "--type", "price=REAL")
                .exits(1)
                .prints("cannot read price");
    }

    @Test
    void convertsAFieldOnceUnderAs() {
        table("id INTEGER PRIMARY KEY, rate REAL, year INTEGER");
        shape(
                        "id,rate,day\n1,12.5%,03-25-24\n",
                        "--as",
                        "rate=percent",
                        "--compute",
                        "rate=rate * 2",
                        "--as",
                        "day=date:MM-dd-yy",
                        "--compute",
                        "year=strftime('%Y', day)")
                .exits(0);
        assertThat(stored()).containsExactly("1|0.25|2024");
    }

    @Test
    void aRowWithoutTheFieldKeepsTheStoredValue() {
        table(NOTES);
        workspace.sql("INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, 'c')");
        shape(
                        "{\"id\": 1}\n{\"id\": 2, \"note\": null}\n{\"id\": 3, \"note\": \"d\"}\n",
                        "--compute",
                        "note=upper(note)")
                .exits(0);
        shape("id,note\n1,\n", "--compute", "note=upper(note)", "--empty", "keep")
                .exits(0);
        assertThat(stored()).containsExactly("1|'a'", "2|NULL", "3|'D'");
    }

    @Test
    void readsNestedJson() {
        table(NOTES);
        String json = "{\"id\": 1, \"user\": {\"name\": \"ann\"}}";
        shape(json, "--compute", "note=user ->> 'name'").exits(0);
        shape(json.replace('1', '2'), "--flatten", "--compute", "note=upper(user_name)")
                .exits(0);
        shape(json.replace('1', '3'), "--map", "user.name=login", "--compute", "note=login || '!'")
                .exits(0);
        assertThat(stored()).containsExactly("1|'ann'", "2|'ANN'", "3|'ann!'");
    }

    @Test
    void tellsAnOptionalJsonFieldFromAMistypedOne() {
        table(NOTES);
        shape("{\"id\": 1, \"note\": \"a\"}", "--filter", "ntoe = 'a'").exits(2).warns("Did you mean note?");
        shape("{\"id\": 1, \"note\": \"a\"}", "--filter", "deleted IS NULL")
                .exits(0)
                .warns("no row has such a field");
        assertThat(stored()).containsExactly("1|'a'");
    }

    @Test
    void filteredRowsAreSkippedAndNameNoStoredRow() {
        table(NOTES);
        workspace.sql("INSERT INTO t VALUES (1, 'a'), (2, 'b')");
        String csv = "id,note,state\n1,a,live\n2,b,test\nx,c,\n4,d,live\n";
        shape(csv, "--filter", "state = 'gone'", "--delete-missing").exits(4).warns("--filter", "no rows");
        assertThat(stored()).hasSize(2);
        shape(
                        csv,
                        "--filter",
                        "state <> 'test'",
                        "--filter",
                        "note < 'd'",
                        "--delete-missing",
                        "--format",
                        "json",
                        "--rows",
                        "all")
                .exits(0)
                .hasJson("{'unchanged': 1, 'skipped': 3, 'deleted': 1, 'conflicts': 0}");
        assertThat(stored()).containsExactly("1|'a'");
    }

    @Test
    void filteredRowsHaveNoSayInTypes() {
        shape(
                        "kind;n\nsale;1,5\nremark;none today\nsale;2\n",
                        "--filter",
                        "kind = 'sale'",
                        "--compute",
                        "twice=n * 2",
                        "--create",
                        "--append",
                        "--strict")
                .exits(0);
        assertThat(workspace.rows("SELECT n, twice FROM t")).containsExactly("1.5|3.0", "2.0|4.0");
    }

    @Test
    void shapesALongInputFromAPipe() {
        table("id INTEGER PRIMARY KEY, n INTEGER");
        String csv =
                IntStream.range(0, 6000).mapToObj(id -> id + "," + id + "\n").collect(joining("", "id,m\n", ""));
        workspace
                .stdin(csv)
                .run("import t.db t - --compute n=m --filter id%2")
                .exits(0)
                .prints("3,000 inserted", "3,000 skipped");
        workspace
                .stdin(csv)
                .run("import t.db t - --compute n=-m --filter id%3")
                .exits(0)
                .prints("2,000 updated", "2,000 skipped");
        assertThat(workspace.rows("SELECT count(*) FROM t WHERE n = iif(id % 3, -id, id)"))
                .containsExactly("5000");
    }

    @Test
    void shapesSeveralFilesAndSetValues() {
        table("id INTEGER PRIMARY KEY, n REAL");
        workspace.file("a.csv", "id;m\n1;1,5\n").file("b.csv", "M,id\n2.5,2\n").file("c.csv", "id\n3\n");
        workspace.run("import t.db t a.csv c.csv --compute n=m*2").exits(2).warns("c.csv has no such column");
        workspace.run("import t.db t a.csv b.csv --compute n=m*2").exits(0);
        workspace.run("upsert t.db t --set id=3 --set m=4 --compute n=m*2").exits(0);
        assertThat(stored()).containsExactly("1|3.0", "2|5.0", "3|8.0");
    }

    @Test
    void dropsBeforeMapping() {
        table("id INTEGER PRIMARY KEY, amount REAL");
        shape(
                        "id,ref,amount,balance\n900,1,-4.000,\"1.310,50\"\n",
                        "--map",
                        "ref=id",
                        "--drop",
                        "ID,balance",
                        "--strict")
                .exits(0);
        shape("{\"id\": 2, \"user\": {\"a\": 1}}", "--drop", "user", "--flatten", "--strict")
                .exits(0);
        assertThat(stored()).containsExactly("1|-4000.0", "2|NULL");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,note\n1,a\n", "{\"id\": 1, \"note\": \"a\"}"})
    void refusesAMistypedDropAndWarnsOfAnAbsentOne(String input) {
        table(NOTES);
        shape(input, "--drop", "ntoe").exits(2).warns("Did you mean note?");
        assertThat(stored()).isEmpty();
        shape(input, "--drop", "colour").exits(0).warns("--drop names colour");
        assertThat(stored()).containsExactly("1|'a'");
    }

    @Test
    void holdsAResultToTheLimitOfARow() {
        table(NOTES);
        shape("id\n1\n", "--compute", "note=zeroblob(" + (Limits.ROW_LENGTH + 1) + ")")
                .exits(1)
                .prints("past the limit");
        assertThat(stored()).isEmpty();
    }

    @Test
    void anEmptiedParentCountsUnlessTheFilterLeavesItOut() {
        table("parent INTEGER, sku TEXT, PRIMARY KEY (parent, sku)");
        workspace.sql("INSERT INTO t VALUES (1, 'old'), (2, 'old'), (3, 'old'), (4, 'old')");
        String orders = """
   {"id": 1, "shop": "n", "lines": [{"sku": "a", "qty": 1}]}
   {"id": 2, "shop": "n", "lines": []}
   {"id": 3, "shop": "s", "lines": []}
   {"id": 4, "shop": "s", "lines": [{"sku": "b", "qty": 1}]}
   """;
        shape(
                        orders,
                        "--path",
                        "lines",
                        "--map",
                        "../id=parent",
                        "--map",
                        "../shop=shop",
                        "--filter",
                        "shop = 'n' AND qty > 0",
                        "--delete-missing",
                        "--delete-within",
                        "parent")
                .exits(0);
        assertThat(stored()).containsExactlyInAnyOrder("1|'a'", "3|'old'", "4|'old'");
    }

    @Test
    void namesTheDecimalMarkThatRejectedRowsNeed() {
        table("id INTEGER PRIMARY KEY, amount REAL");
        shape(
                        "id,debit\n1,\"2,5\"\nx,4.000\n",
                        "--compute",
                        "amount=-debit",
                        "--on-conflict",
                        "skip",
                        "--rejects",
                        "bad.csv")
                .exits(3)
                .prints("--decimal comma");
        assertThat(stored()).containsExactly("1|-2.5");
    }

    @Test
    void matchesWholeRowsAsTheyAreShaped() {
        String csv = "a,b\n1,x\n1,x\n2,y\n";
        shape(csv, "--create", "--whole-row", "--filter", "a = 1", "--compute", "c=a + 1")
                .exits(0)
                .prints("2 inserted");
        shape(csv, "--whole-row", "--filter", "a = 1", "--compute", "c=a + 1")
                .exits(0)
                .prints("2 unchanged", "1 skipped");
        assertThat(workspace.rows("SELECT a, c FROM t")).containsExactly("1|2", "1|2");
    }

    @Test
    void readsAnEnclosingFieldThatIsNotMapped() {
        workspace.sql("CREATE TABLE t(parent, sku, net, PRIMARY KEY (parent, sku));"
                + " INSERT INTO t VALUES (1, 'old', 0), (2, 'old', 0), (3, 'old', 0), (4, 'old', 0)");
        String reply = """
                {"orders": [{"items": [{"sku": "a", "price": 10}], "id": 1, "state": "open", "tax": {"sum": 2}},
                            {"id": 2, "state": "void", "items": []},
                            {"id": 3, "state": "void", "items": [{"sku": "z", "price": 1}]},
                            {"id": 4, "state": "open", "items": []}]}""";

        shape(
                        reply,
                        "--path",
                        "orders.items",
                        "--map",
                        "../id=parent",
                        "--filter",
                        "`../state` = 'open'",
                        "--compute",
                        "net=price - `../tax.sum`",
                        "--delete-missing",
                        "--delete-within",
                        "parent",
                        "--strict")
                .exits(0);

        assertThat(stored()).containsExactlyInAnyOrder("1|'a'|8", "2|'old'|0", "3|'old'|0");
    }

    @Test
    void createsNoColumnForWhatIsReadFromOutsideARow() {
        shape(
                        "{\"shop\": \"s\", \"members\": {\"x\": {\"n\": 1}}}",
                        "--path",
                        "members.*",
                        "--compute",
                        "ref=`../shop` || `$key`",
                        "--create",
                        "--key",
                        "ref",
                        "--strict")
                .exits(0);

        assertThat(stored()).containsExactly("1|1|'sx'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"REAL", "DECIMAL(10,2)"})
    void warnsOfADivisionThatLosesTheFraction(String type) {
        table("ref TEXT PRIMARY KEY, amount " + type);

        shape("ref,cents\na,200\nb,1999\n", "--compute", "amount=cents / 100", "--strict")
                .exits(1)
                .warns("--compute amount gives 19 and not 19.99", "--allow integer-division");

        assertThat(stored()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "REAL, cents / 100.0, 19.99",
        "REAL, CAST(cents / 100 AS INTEGER), 19.0",
        "INTEGER, cents / 100, 19",
        "REAL, cents / 1, 1999.0"
    })
    void acceptsADivisionThatIsMeant(String type, String sql, String expected) {
        table("ref TEXT PRIMARY KEY, amount " + type);

        shape("ref,cents\nb,1999\n", "--compute", "amount=" + sql, "--strict").exits(0);

        assertThat(stored()).containsExactly("'b'|" + expected);
    }
}
