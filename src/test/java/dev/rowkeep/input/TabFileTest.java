package dev.rowkeep.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TabFileTest extends ImportTest {
    private static final String HEADER = "id\tnote\tqty\n";

    @BeforeEach
    void createTable() {
        table("id INTEGER PRIMARY KEY, note TEXT, qty INT");
    }

    @Test
    void refusesAQuoteThatSwallowsRows() {
        String file = HEADER + "1\t\"Open\t5\n2\tPlain\t6\n3\tSeven\"\t7\n";
        importCsv(file).exits(4).warns("line 2", "line 4", "--quote none");
        assertThat(stored()).isEmpty();

        importCsv(file, "--quote none").exits(0);
        assertThat(stored()).containsExactly("1|'\"Open'|5", "2|'Plain'|6", "3|'Seven\"'|7");
    }

    @Test
    void keepsATrueLineBreak() {
        importCsv(HEADER + "1\t\"two\nlines\"\t5\n").exits(0);
        assertThat(stored()).containsExactly("1|'two\nlines'|5");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 300})
    void readsADumpWhereverItsFirstNullIs(int rowsBefore) {
        importCsv(
                        HEADER + "9\tx\t0\n".repeat(rowsBefore + 1)
                                + "1\ta\\tb\\nc\\\\d\t1\n2\t\\\\N\t2\n3\t\"as is\"\t3\n4\ttab\\\tand\\\nbreak\t4\n5\t\\N\t\\N\n\\.\n")
                .exits(0)
                .warns("PostgreSQL");
        assertThat(stored())
                .containsExactly(
                        "1|'a\tb\nc\\d'|1",
                        "2|'\\N'|2",
                        "3|'\"as is\"'|3",
                        "4|'tab\tand\nbreak'|4",
                        "5|NULL|NULL",
                        "9|'x'|0");
    }

    @Test
    void readsADumpWithQuotedColumns() {
        importCsv(HEADER + "1\t\"a \\\"b\\\"\"\t\\N\n2\t\"c\\nd\"\t2\n3\t\\N\t3")
                .exits(0);
        assertThat(stored()).containsExactly("1|'a \"b\"'|NULL", "2|'c\nd'|2", "3|NULL|3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--escape none", "--null NA", "--raw"})
    void leavesBackslashesAloneWhenTold(String option) {
        importCsv(HEADER + "1\t\\N\t1\n2\ta\\nb\t2\n", option).exits(0);
        assertThat(stored()).containsExactly("1|'\\N'|1", "2|'a\\nb'|2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "\\N"})
    void takesNoWindowsPathForEscapes(String qty) {
        importCsv(HEADER + "1\tC:\\new\\table\t" + qty + "\n2\tdocs\\new\t2\n").exits(0);
        assertThat(stored()).containsExactly("1|'C:\\new\\table'|" + qty.replace("\\N", "NULL"), "2|'docs\\new'|2");
    }

    @Test
    void readsRejectsOfADumpAgain() {
        importCsv(HEADER + "1\t\\N\t1\n2\ta\\nb\tmany\n", "--on-conflict skip --rejects bad.tsv")
                .exits(3);
        importCsv(workspace.read("bad.tsv").replace("many", "2"), "--escape dump")
                .exits(0);
        assertThat(stored()).containsExactly("1|NULL|1", "2|'a\nb'|2");
    }
}
