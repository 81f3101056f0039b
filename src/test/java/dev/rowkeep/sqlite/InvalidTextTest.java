package dev.rowkeep.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.output.Display;
import dev.rowkeep.testing.CommandLineTest;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InvalidTextTest extends CommandLineTest {
    private Database open(String name, Access access) {
        return Connections.open(workspace.path(name), access);
    }

    private static Value text(String hex) {
        return Value.ofUtf8(HexFormat.of().parseHex(hex));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, 636166E9, 636166E9",
        "UTF-8, FF00FE, FF00FE",
        "UTF-8, EDA080, EDA080",
        "UTF-8, EFBFBD, EFBFBD",
        "UTF-8, EFBFBF, EFBFBF",
        "UTF-16le, EDA08041, 00D84100",
        "UTF-16be, 41EDB080, 0041DC00",
        "UTF-16le, EFBFBF, FFFF",
        "UTF-16be, F09F9880, D83DDE00",
        "UTF-16le, '', ''"
    })
    void storesFindsAndReadsTheSameBytes(String encoding, String utf8, String stored) {
        workspace.sql("PRAGMA encoding = '" + encoding + "'; CREATE TABLE t (n, k TEXT PRIMARY KEY)");
        try (Database database = open("t.db", Access.WRITE)) {
            database.execute("INSERT INTO t VALUES (?, ?)", Value.of(1), text(utf8));

            String select = "SELECT k, '?' FROM t WHERE n = :n /* ? */ AND k = ?2 AND k = ?2 AND :n = ?";
            assertThat(database.list(select, row -> row.value(0), Value.of(1), text(utf8), Value.of(1)))
                    .containsExactly(text(utf8));
        }
        assertThat(workspace.rows("SELECT typeof(k), hex(k) FROM t")).containsExactly("'text'|'" + stored + "'");
    }

    @Test
    void keepsTheBytesInAFileThatIsCreatedByTheSameConnection() {
        try (Database database = open("new.db", Access.CREATE)) {
            database.execute("CREATE TABLE t (k)");
            database.execute("INSERT INTO t VALUES (?)", text("E9"));
            assertThat(database.list("SELECT k FROM t", row -> row.value(0))).containsExactly(text("E9"));
        }
    }

    @Test
    void refusesBytesThatUtf16HasNoFormFor() {
        workspace.sql("PRAGMA encoding = 'UTF-16le'; CREATE TABLE t (k)");
        try (Database database = open("t.db", Access.WRITE)) {
            assertThatThrownBy(() -> database.execute("INSERT INTO t VALUES (?)", text("636166E9206175")))
                    .hasMessageContaining("cannot be stored in a UTF-16 database");
        }
    }

    @Test
    void tellsTextsApartThatDecodeAlikeAlsoAfterPacking() {
        List<Value> texts = List.of(text("61FF"), text("61FE"), text("61EFBFBD"));
        assertThat(texts).doesNotHaveDuplicates();

        ByteBuffer packed = ByteBuffer.allocate(100);
        texts.forEach(text -> Packing.write(packed, text));
        packed.flip();
        texts.forEach(text -> assertThat(Packing.read(packed, texts.get(2))).isEqualTo(text));
    }

    @Test
    void showsTheBytesInJsonInSqlAndOnATerminal() {
        workspace.sql("CREATE TABLE t (k); INSERT INTO t VALUES (CAST(x'636166e9' AS TEXT))");

        workspace.run("query t.db 'SELECT k FROM t' --format jsonl").hasJson("{'k': {'$text_base64': 'Y2Fm6Q=='}}");
        assertThat(text("636166E9").literal()).isEqualTo("CAST(X'636166E9' AS TEXT)");
        assertThat(Display.value(text("636166E9"), 20)).isEqualTo("'caf\\xE9'");
    }

    @Test
    void keepsInvalidKeysApartUnderNormalize() {
        workspace.sql("CREATE TABLE word(k TEXT PRIMARY KEY)");
        workspace
                .file("in.csv", "k\nCAST(X'61E9C2A0' AS TEXT)\nCAST(X'61E8C2A0' AS TEXT)\n")
                .run("import-csv t.db word in.csv --normalize")
                .exits(0);
        assertThat(workspace.rows("SELECT hex(k) FROM word ORDER BY rowid"))
                .containsExactly("'61E9C2A0'", "'61E8C2A0'");
    }
}
