package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

/** Several files as one input, and the constants of --set and --file-column. */
class SeveralFilesTest extends ImportTest {
    @Test
    void readsEachFileInItsOwnWay() {
        table("id INTEGER PRIMARY KEY, unit_price REAL, origin TEXT, batch INT");
        workspace
                .file("a.csv", "id,unit_price\n1,1.5\n")
                .file("b.csv", "Unit Price;ID\n2,5;2\n".getBytes(StandardCharsets.UTF_16));
        run("import-csv", "a.csv b.csv --file-column origin --set batch=7 --rows all --format json")
                .exits(0)
                .hasJson("{'rows': [{'file': 'a.csv', 'line': 2}, {'file': 'b.csv', 'line': 2}]}");
        assertThat(stored()).containsExactly("1|1.5|'a.csv'|7", "2|2.5|'b.csv'|7");
    }

    @Test
    void choosesTypesFromAllFiles() {
        workspace
                .file("a.csv", "id,unit_price,code,n\n1,1.5,7,1\n")
                .file("b.csv", "id;Unit Price;code;n;more\n2;2,5;007;2;x\n");
        run("import-csv", "a.csv b.csv --create --key id,origin --file-column origin --set day=2024-03-25")
                .exits(0);
        assertThat(workspace.rows("SELECT name || ' ' || type FROM pragma_table_info('t') WHERE cid > 0"))
                .containsExactly(
                        "'id INTEGER'",
                        "'unit_price REAL'",
                        "'code TEXT'",
                        "'n INTEGER'",
                        "'more TEXT'",
                        "'day DATE'",
                        "'origin TEXT'");
        assertThat(stored())
                .containsExactly("1|1|1.5|'7'|1|NULL|'2024-03-25'|'a.csv'", "2|2|2.5|'007'|2|'x'|'2024-03-25'|'b.csv'");
    }

    @Test
    void asksForTheDateOrderThatOneFileLeavesOpen() {
        workspace.file("a.csv", "id,day\n1,25/03/2024\n").file("b.csv", "id,day\n2,01/04/2024\n");
        run("import-csv", "a.csv b.csv --create --key id").exits(4).warns("b.csv", "--date-order");
    }

    @Test
    void spansTheFilesWithKeysAndCurrencies() {
        table("id INTEGER PRIMARY KEY, price REAL");
        workspace
                .file("a.json", "{\"id\":1,\"price\":\"$1\"}")
                .file("b.json", "[{\"id\":1},\n{\"id\":2,\"price\":\"€2\"}]");
        run("upsert", "a.json b.json --duplicates fail --format json")
                .exits(1)
                .hasJson(
                        "{'rows': [{'file': 'b.json', 'reason': 'duplicate'}, {'file': 'b.json', 'line': 2, 'reason': 'type'}]}");
        assertThat(stored()).isEmpty();
    }

    @Test
    void refusesAnEmptyOrMissingFileAmongThem() {
        table(NOTES);
        workspace
                .sql("INSERT INTO t VALUES (9, 'old')")
                .file("a.csv", "id,note\n1,a\n")
                .file("empty.csv", "")
                .file("header.csv", "id,note\n");
        run("import-csv", "a.csv empty.csv").exits(4).warns("empty.csv");
        run("import-csv", "a.csv missing.csv").exits(4).warns("missing.csv");
        run("import-csv", "header.csv a.csv --delete-missing").exits(4).warns("header.csv");
        run("import-csv", "- -").exits(2);
        assertThat(stored()).containsExactly("9|'old'");
        run("import-csv", "header.csv a.csv").exits(0);
    }

    @Test
    void needsAMappedColumnInOneFileOnly() {
        table(NOTES);
        workspace.file("a.csv", "id,note\n1,a\n").file("b.csv", "id,remark\n2,b\n");
        run("import-csv", "a.csv b.csv --map remrak=note").exits(2).warns("remark");
        run("import-csv", "a.csv b.csv --map remark=note").exits(0);
        assertThat(stored()).containsExactly("1|'a'", "2|'b'");
    }

    @Test
    void makesAConstantPartOfTheKey() {
        table("supplier TEXT, sku TEXT, qty INT, PRIMARY KEY (supplier, sku)");
        workspace.sql("INSERT INTO t VALUES ('a', 'x', 0), ('b', 'x', 0)");
        importCsv("x,5\n", "--no-header --set supplier=b").exits(0);
        upsert("{\"sku\":\"x\",\"qty\":4}", "--set supplier=a").exits(0);
        assertThat(stored()).containsExactly("'a'|'x'|4", "'b'|'x'|5");
    }

    @Test
    void refusesAConstantThatClashesOrHasNoColumn() {
        table(NOTES);
        importCsv("id,note\n1,a\n", "--set note=b").exits(2).warns("--set", "note");
        upsert("{\"id\":1}\n{\"id\":2,\"note\":\"a\"}", "--file-column note")
                .exits(2)
                .warns("--file-column", "line 2");
        importCsv("id\n1\n", "--set nite=b --extra-columns ignore").exits(2).warns("Did you mean note");
        importCsv("id\n1\n", "--set note=b --file-column NOTE").exits(2);
        run("upsert", "--set id=1 note=a").exits(2).warns("--set note=a");
        assertThat(stored()).isEmpty();
    }

    private Result run(String command, String rest) {
        return workspace.run(command + " t.db t " + rest);
    }
}
