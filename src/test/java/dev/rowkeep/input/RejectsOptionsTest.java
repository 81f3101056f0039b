package dev.rowkeep.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In each input, the row with the key d is rejected for its n of "bad", and only other rows show how to read it. */
class RejectsOptionsTest extends CommandLineTest {
    @BeforeEach
    void createTable() {
        workspace.sql("CREATE TABLE t (k TEXT PRIMARY KEY, s TEXT, n INT, v REAL, w REAL, day DATE)");
    }

    static Stream<Arguments> inputs() {
        return Stream.of(
                arguments("k,v,n\nc,\"1,5\",1\nd,1.234,bad\n", "--decimal comma", "v", "1234.0"),
                arguments("k,v,n\nc,1.5,1\nd,\"1,234\",bad\n", "--decimal point", "v", "1234.0"),
                arguments("k;v;n\nc;1.5;1\nd;1.234;bad\n", "--decimal point", "v", "1.234"),
                arguments("k,v,n\nc,1.5,1\nd,1.234,bad\n", "", "v", "1.234"),
                arguments("k,day,n\nc,13/02/2024,1\nd,01/02/2024,bad\n", "--date-order dmy", "day", "'2024-02-01'"),
                arguments("k\ts\tn\nc\t\\N\t1\nd\ta\\tb\tbad\n", "--escape dump", "s", "'a\tb'"),
                arguments(
                        "k\ts\tn\nc\tC:\\docs\t1\nd\ta\\tb\tbad\ne\t\\N\tbad\n",
                        "--quote none --escape none --null \\N",
                        "s",
                        "'a\\tb'"),
                arguments("k,s,n\nc,\"a \\\"b\\\" c\",1\nd,a\\\\b,bad\n", "--escape \\", "s", "'a\\b'"),
                arguments("k,s,n\nc,'a, b',1\nd,'x',bad\n", "--quote '", "s", "'x'"),
                arguments("k\ts\tn\nb\t\"A\" a\t1\nc\t\"B\" b\t1\nd\t\"x\"\tbad\n", "--quote none", "s", "'\"x\"'"));
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void namesTheOptionsThatReadTheRejectsAlike(String input, String options, String column, String stored) {
        JsonNode named = save(input, "--format json").json().get("rejects_options");
        List<String> added = new ArrayList<>();
        named.get("r.csv").forEach(argument -> added.add(argument.asText()));
        assertThat(String.join(" ", added)).isEqualTo(options);

        workspace.file("r.csv", workspace.read("r.csv").replace("bad", "2"));
        added.addAll(0, List.of("import-csv", "t.db", "t", "r.csv"));
        workspace.run(added).exits(0);
        assertThat(workspace.rows("SELECT " + column + " FROM t WHERE k = 'd'")).containsExactly(stored);
    }

    @Test
    void printsTheOptionsForAShell() {
        save("k,s,v,n\nc,\"a \\\"b\\\" c\",\"1,5\",1\nd,x,1,bad\n", "").prints("\n  --escape '\\' --decimal comma\n");
    }

    @Test
    void namesTheSeparatorOfRowsWithoutAHeader() {
        save("c;x;1\nd;a,b,c;bad\n", "--columns k,s,n --format json")
                .hasJson("{'rejects_options':{'r.csv':['--delimiter',';']}}");
    }

    @Test
    void namesNoOptionThatWouldMisreadAColumn() {
        Result result = save("k,v,w,n\nc,\"1,5\",1.5,1\nd,1.234,1.234,bad\n", "--format json")
                .prints("No one --decimal fits r.csv");
        assertThat(result.json().get("rejects_options").get("r.csv")).isEmpty();
    }

    @Test
    void namesTheOptionsThatWouldDropRejectedRows() {
        save("Title\nk,n\nc,1\nd,bad\nEnd\n", "--skip-lines 1 --skip-last 1 --format json")
                .prints("Leave out --skip-lines and --skip-last");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"k,n\n,\nd,bad\ne,bad\nc,1\n", "k,n\r\rd,bad\re,bad\rc,1\r", "k,n\n# units\nd,bad\ne,bad\nc,1\n"
            })
    void keepsTheBlankRowsOfAHeader(String input) {
        save(input, "--header-rows 2");
        workspace
                .file("r.csv", workspace.read("r.csv").replace("bad", "2"))
                .run("import-csv t.db t r.csv --header-rows 2")
                .exits(0);
        assertThat(workspace.rows("SELECT k FROM t ORDER BY k")).containsExactly("'c'", "'d'", "'e'");
    }

    @Test
    void namesAnEncodingThatWouldMisreadRejectedJson() {
        workspace
                .file("a.jsonl", "{\"k\":\"é\",\"n\":\"bad\"}\n".getBytes(ISO_8859_1))
                .run("upsert t.db t a.jsonl --encoding latin1 --rejects r.jsonl --format json")
                .exits(1)
                .prints("Leave out --encoding");
    }

    @Test
    void namesOptionsForJsonAndForEachFile() {
        workspace
                .file("a.jsonl", "{\"k\":\"c\",\"v\":\"1,5\"}\n{\"k\":\"d\",\"v\":\"1.234\",\"n\":\"bad\"}\n")
                .run("upsert t.db t a.jsonl --on-conflict skip --rejects r.jsonl --format json")
                .hasJson("{'rejects_options':{'r.jsonl':['--decimal','comma']}}");
        workspace.file("b.csv", "k;v;n\ne;1.5;1\nf;1.234;bad\n");
        save("k,v,n\nc,\"1,5\",1\nd,1.234,bad\n", "b.csv --format json")
                .hasJson("{'rejects_options':{'r.csv':['--decimal','comma'],'r.2.csv':['--decimal','point']}}");
    }

    private Result save(String input, String options) {
        return workspace
                .file("in.csv", input)
                .run("import-csv t.db t in.csv " + options + " --on-conflict skip --rejects r.csv")
                .exits(3);
    }
}
