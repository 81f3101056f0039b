package dev.rowkeep.upsert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeleteWithinTest extends CommandLineTest {
    private static final String NESTED = "--path orders.lines --map ../id=o --delete-missing --delete-within o";

    @BeforeEach
    void createTables() {
        workspace.sql("""
                CREATE TABLE orders (id INTEGER PRIMARY KEY, number TEXT UNIQUE);
                CREATE TABLE item (sku TEXT PRIMARY KEY, o INTEGER REFERENCES orders, shop TEXT COLLATE NOCASE, gone);
                INSERT INTO orders VALUES (1, 'A-1'), (2, 'A-2'), (3, 'A-3');
                INSERT INTO item (sku, o, shop) VALUES
                    ('a', 1, 'n'), ('b', 1, 'S'), ('c', 2, 'n'), ('d', 3, 's'), ('e', NULL, NULL)""");
    }

    private Result run(String input, String options) {
        return workspace.stdin(input.replace('\'', '"')).run("upsert t.db item - " + options);
    }

    private String skus() {
        return String.join("", workspace.rows("SELECT sku FROM item ORDER BY sku"))
                .replace("'", "");
    }

    @Test
    void deletesOnlyUnderTheParentsThatTheInputHas() {
        run("{'orders':[{'lines':[{'sku':'a'}],'id':1},{'id':2,'lines':[]},{'id':3}]}", NESTED + " --undo u")
                .exits(0)
                .prints("2 deleted");
        assertThat(skus()).isEqualTo("ade");
        workspace.run("apply t.db u").exits(0);
        assertThat(skus()).isEqualTo("abcde");
    }

    @Test
    void needsNoRows() {
        run("{'orders':[]}", NESTED).exits(0);
        assertThat(skus()).isEqualTo("abcde");
        run("{'orders':[{'lines':[],'id':'2'},{'lines':[]},{'id':null,'lines':[]},{'id':'x','lines':[]}]}", NESTED)
                .exits(0);
        assertThat(skus()).isEqualTo("abde");
    }

    @Test
    void takesNullForAnEmptyListUnlessThereIsAnError() {
        run("{'orders':[{'id':2,'lines':null}],'errors':['timeout']}", NESTED)
                .exits(4)
                .warns("timeout");
        assertThat(skus()).isEqualTo("abcde");
        run("{'orders':[{'id':2,'lines':null}]}", NESTED).exits(0).warns("orders.lines is null");
        assertThat(skus()).isEqualTo("abde");
    }

    @Test
    void findsTheParentOfAnEmptyListOnTheWay() {
        run("[{'id':1,'edges':[]}]", "--path edges.node --map ../../id=o --delete-missing --delete-within o")
                .exits(0);
        assertThat(skus()).isEqualTo("cde");
        run("{'2':[]}", "--path * --map $key=o --delete-missing --delete-within o")
                .exits(0);
        assertThat(skus()).isEqualTo("de");
        run("{'3':{'l':{}}}", "--path *.l.* --map ../$key=o --map $key=sku --delete-missing --delete-within o")
                .exits(0);
        assertThat(skus()).isEqualTo("e");
    }

    @Test
    void looksParentsUp() {
        run(
                        "{'orders':[{'id':'A-1','lines':[{'sku':'b'}]},{'id':'A-3','lines':[]},{'id':'2','lines':[]}]}",
                        NESTED + " --lookup o=orders.number")
                .exits(0);
        assertThat(skus()).isEqualTo("bce");
    }

    @Test
    void comparesEveryColumnByItsCollation() {
        run("sku,o,shop\nx,1,s\ny,,\n", "--delete-missing --delete-within o --delete-within shop")
                .exits(0);
        assertThat(skus()).isEqualTo("acdexy");
    }

    @Test
    void goesByTheInputsParentForASkippedRow() {
        run("sku,o\na,2\n", "--if-exists skip --delete-missing --delete-within o")
                .exits(0);
        assertThat(skus()).isEqualTo("abde");
    }

    @Test
    void takesAParentFromSetAndAddsUpWithAConditionAndAMark() {
        run("sku\nx\n", "--set shop=s --mark-missing gone=1 --delete-within shop --delete-where o=3")
                .exits(0);
        assertThat(workspace.rows("SELECT sku FROM item WHERE gone")).containsExactly("'d'");
    }

    @Test
    void takesAPercentageOfThoseParentsRowsBeforeTheRun() {
        String input = "sku,shop\nb,s\nx,s\ny,s\nz,s\n";
        run(input, "--delete-missing --delete-within shop --max-delete 49%")
                .exits(4)
                .warns("1 of the 2 rows");
        run(input, "--delete-missing --delete-within shop --max-delete 50%").exits(0);
        assertThat(skus()).isEqualTo("abcexyz");
    }

    @Test
    void takesAComputedParentAndNoneFromAFilteredRow() {
        workspace.stdin("sku,no\nx,10\ny,30\n");
        workspace
                .run("import t.db item - --compute o=no/10 --filter no<20 --delete-missing --delete-within o")
                .exits(0);
        assertThat(skus()).isEqualTo("cdex");
    }

    @Test
    void mirrorsParentsAndChildrenOfOneReplyInABatch() {
        workspace.file(
                "r.json", "{\"orders\": [{\"id\": 2, \"lines\": []}, {\"id\": 4, \"lines\": [{\"sku\": \"a\"}]}]}");
        workspace.file("job", "import orders r.json --path orders --drop lines\nimport item r.json " + NESTED);
        workspace.run("batch t.db job").exits(0);
        assertThat(workspace.rows("SELECT sku, o FROM item")).containsExactly("'a'|4", "'b'|1", "'d'|3", "'e'|NULL");
    }

    @Test
    void refusesWhatCannotWork() {
        List<String> before = workspace.dump();
        run("sku\nx\n", "--delete-within o").exits(2).warns("--delete-within has no effect");
        run("sku\nx\n", "--delete-missing --delete-within shp").exits(2).warns("Did you mean shop?");
        for (String action : List.of("rollback", "skip", "stop")) {
            run("sku\nx\n", "--delete-missing --delete-within o --on-conflict " + action)
                    .exits(2)
                    .warns("o, which the input does not give");
        }
        assertThat(workspace.dump()).isEqualTo(before);
    }
}
