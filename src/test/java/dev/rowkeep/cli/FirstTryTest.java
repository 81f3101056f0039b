package dev.rowkeep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FirstTryTest extends CommandLineTest {
    @BeforeEach
    void createFiles() {
        workspace
                .sql("CREATE TABLE part (sku TEXT PRIMARY KEY, name TEXT, price REAL); CREATE TABLE log (day)")
                .file("new parts.csv", "price,name,sku\n1.5,bolt,A\n2.5,nut,B\n")
                .file("stock.csv", "shop;item no;qty\nn;1;5\nn;2;5\ns;1;5\n")
                .file("twins.csv", "a,b\n1,2\n1,2\n")
                .file("reply.json", "{\"data\": [{\"n\": 1, \"v\": 0}, {\"n\": 2, \"v\": 0}]}")
                .file("keyed.json", "{\"users\": {\"a\": {\"v\": 0}, \"b\": {\"v\": 0}}}")
                .file("schema.sql", "CREATE TABLE made (a);\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t.db                                   | 2 | inspect t.db
            t.db part                              | 2 | inspect t.db part
            t.db .tables                           | 2 | inspect t.db
            t.db 'SELECT 1' --format csv           | 2 | query t.db 'SELECT 1' --format csv
            t.db import part 'new parts.csv'       | 2 | import t.db part 'new parts.csv'
            t.db 'new parts.csv'                   | 2 | import t.db part 'new parts.csv'
            improt t.db part 'new parts.csv'       | 2 | import t.db part 'new parts.csv'
            schema t.db                            | 2 | inspect t.db
            import t.db 'new parts.csv'            | 2 | import t.db part 'new parts.csv'
            import 'new parts.csv' t.db part       | 4 | import t.db part 'new parts.csv'
            import t.db 'new parts.csv' part       | 4 | import t.db part 'new parts.csv'
            import t.db parts 'new parts.csv'      | 2 | import t.db part 'new parts.csv'
            import 'new parts.csv'                 | 2 | import new_parts.db new_parts 'new parts.csv' --create --key sku
            import n.db 'new parts.csv' --key name | 2 | import n.db new_parts 'new parts.csv' --key name --create
            import n.db p 'new parts.csv'          | 5 | import n.db p 'new parts.csv' --create --key sku
            import n p 'new parts.csv' --append    | 5 | import n p 'new parts.csv' --append --create
            import t.db stock.csv                  | 2 | import t.db stock stock.csv --create --key 'shop,item no'
            import t.db s twins.csv --create       | 2 | import t.db s twins.csv --create --whole-row
            upsert t.db r reply.json --path data --map n=no | 2 | upsert t.db r reply.json --path data --map n=no --create --key no
            import n.db reply.json                 | 2 | import n.db reply reply.json --path data --create --key n
            import n.db u keyed.json               | 5 | import n.db u keyed.json --path 'users.*' --map '$key=key' --create --key key
            upsert n.db r --set v=a --set id=1     | 5 | upsert n.db r --set v=a --set id=1 --create --key id
            query 'SELECT 1' t.db                  | 5 | query t.db 'SELECT 1'
            query t.db 'DELETE FROM log'           | 2 | query t.db 'DELETE FROM log' --write
            export t.db                            | 2 | export t.db t.xlsx
            export t.db part                       | 2 | export t.db part.csv part
            export t.db part --format tsv          | 2 | export t.db part.tsv part
            export t.db part out.json              | 2 | export t.db out.json part
            exec n.db schema.sql                   | 5 | exec n.db schema.sql --create
            create n.db schema.sql                 | 2 | exec n.db schema.sql --create
            import n.db schema.sql                 | 2 | exec n.db schema.sql --create
            query t.db schema.sql                  | 2 | exec t.db schema.sql
            n.db schema.sql                        | 2 | exec n.db schema.sql --create
            """)
    void givesTheCommandThatWorks(String typed, int status, String meant) {
        List<String> before = workspace.dump();
        workspace.run(typed).exits(status).warns("\n  Try: rowkeep " + meant + "\n");
        assertThat(workspace.dump()).isEqualTo(before);
        assertThat(workspace.path("n.db")).doesNotExist();
        workspace.run(meant).exits(0);
    }

    @Test
    void namesOnlyColumnsThatAreUniqueInTheWholeFile() {
        StringBuilder rows = new StringBuilder("id,mail,code\n");
        for (int i = 0; i < 3000; i++) {
            rows.append(i % 2999 + "," + (i == 2000 ? "" : "m" + i) + ",c" + i + "\n");
        }
        workspace.file("in.csv", rows.toString());
        Result result = workspace
                .run("import t.db u in.csv --create --undo undo --rejects bad")
                .exits(2);
        result.warns("Unique in the input: code.\n", "--key code\n");
        assertThat(workspace.path("undo")).doesNotExist();
    }

    @Test
    void saysWhatToAddWhereTheInputCannotBeReadAgain() {
        workspace.stdin("{\"id\": 1}").run("upsert t.db fresh").exits(2).warns("add --create and --key COLUMNS");
        workspace.run("exec t.db").exits(2).warns("give - as FILE");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import t.db part missing.csv",
                "import t.db part stock.csv",
                "import-csv t.db part stock.csv",
                "import t.db fresh stock.csv --no-such-option",
                "import t.db fresh stock.csv --create --key none",
                "merge target t.db",
                "query missing.db 'DELETE FROM log'",
                "query t.db 'SELEC 1'",
                "export t.db out.csv nothing",
                "export t.db out.doc",
                "export t.db part out.doc",
                "xyzzy t.db"
            })
    void suggestsNothingForAnotherMistake(String typed) {
        Result result = workspace.run(typed);
        assertThat(result.status()).isIn(2, 4, 5);
        assertThat(result.err()).doesNotContain("Try:");
    }
}
