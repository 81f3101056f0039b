package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RenamedColumnTest extends ImportTest {
    @ParameterizedTest
    @ValueSource(strings = {"add", "ignore"})
    void warnsWhenOneColumnAppearsAndAnotherIsAbsent(String action) {
        table("sku TEXT PRIMARY KEY, title TEXT, qty INTEGER DEFAULT 0");
        workspace.sql("INSERT INTO t VALUES ('A', 'bolt', 1)");
        upsert("{\"sku\": \"A\", \"label\": \"x\", \"qty\": 2}", "--dry-run --extra-columns", action)
                .exits(0)
                .warns("--map label=title");
        importCsv("sku,title,stock\nA,bolt,2\n", "--strict --extra-columns", action)
                .exits(1)
                .warns("--map stock=qty", "column-renamed");
        assertThat(stored()).containsExactly("'A'|'bolt'|1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            id INTEGER PRIMARY KEY         | --key sku
            at DEFAULT CURRENT_TIMESTAMP   | --key sku
            loud AS (upper(title))         | --key sku
            shop                           | --set shop=north
            note                           | --keep note
            gone                           | --mark-missing gone=1
            a, b, c                        | --key sku
            """)
    void expectsNoColumnThatIsFilledInAnotherWay(String column, String options) {
        table("sku TEXT UNIQUE, title TEXT, " + column);
        importCsv("sku,title,colour\nA,bolt,red\n", "--strict --extra-columns ignore", options)
                .exits(0);
        assertThat(workspace.rows("SELECT sku, title FROM t")).containsExactly("'A'|'bolt'");
    }

    @Test
    void saysThatAHeaderAloneMakesNoTable() {
        importCsv("id,note\n", "--create --key id").exits(0).prints("the table was not created");
        assertThat(workspace.path("t.db")).doesNotExist();
    }
}
