package dev.rowkeep.merge.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Result;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A tablet and a phone use an app, from one old file or each from nothing. Their merge must hold what a single device
 * would, had it done the work of both.
 */
class AppBackupsTest extends CommandLineTest {
    private static final long START = 1_700_000_000_000L;
    private static final long DAY = 86_400_000;

    static Stream<Arguments> backups() {
        return Stream.of(new Flashcards(), new Places(), new History(), new Videos(), new Podcasts())
                .flatMap(app -> IntStream.range(0, Integer.getInteger("rowkeep.seeds", 2))
                        .mapToObj(seed -> Arguments.of(app, seed)));
    }

    @ParameterizedTest
    @MethodSource("backups")
    void stopsWithoutOptions(App app, int seed) {
        diverge(app, seed);
        List<String> before = workspace.dump();

        for (String onConflict : List.of("rollback", "skip", "stop")) {
            workspace
                    .run("merge t.db s.db --on-conflict " + onConflict)
                    .exits(2)
                    .warns("--plan");
            assertThat(workspace.dump()).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @MethodSource("backups")
    void mergesByAnEditedPlanNowAndNextMonth(App app, int seed) {
        diverge(app, seed);
        String plan = workspace.run("merge t.db s.db --plan").exits(0).out();
        for (String answer : app.answers()) {
            assertThat(plan).contains(answer + " ");
            plan = plan.replace("# " + answer + " ", answer + " ");
        }
        workspace.file("merge.options", plan);

        workspace.run("merge t.db s.db --options merge.options").exits(0);
        assertHoldsTheWhole(app);

        workspace
                .run("merge t.db s.db --options merge.options --format json")
                .exits(0)
                .hasJson("{'inserted': 0, 'updated': 0}");

        String later = app.script("later", seed + 3, START + 30 * DAY);
        workspace.sql("s.db", later).sql("whole.db", later);
        workspace.run("merge t.db s.db --options merge.options").exits(0);
        assertHoldsTheWhole(app);
    }

    /** The options that the errors list mend every reference and key. Which edit of a row wins is left to the user. */
    @ParameterizedTest
    @MethodSource("backups")
    void mergesByTheOptionsThatItsErrorsList(App app, int seed) {
        diverge(app, seed);
        StringBuilder options = new StringBuilder(String.join(" ", app.answers()));
        Result result = workspace.run("merge t.db s.db " + options);
        for (int round = 0; round < 3 && result.status() != 0; round++) {
            Matcher listed = Pattern.compile("(?m)(?:^  |with )(--(?:reference|key|list|orphans) \\S+?),?(?= |$)")
                    .matcher(result.err() + result.out());
            listed.results()
                    .map(match -> match.group(1).replace("=null", "=0"))
                    .filter(option -> !option.matches(".*=(COLUMNS|TABLE)"))
                    .distinct()
                    .forEach(option -> options.append(' ').append(option));
            result = workspace.run("merge t.db s.db " + options);
        }

        result.exits(0);
        assertHoldsTheWhole(app);
    }

    /** An index under NOCASE has the order of Anki's collation, as long as its texts are ASCII. */
    @Test
    void writesAnkisIndexesUnderItsCollation() {
        String schema =
                new Flashcards().schema() + "; CREATE TABLE tags(tag TEXT PRIMARY KEY COLLATE NOCASE) WITHOUT ROWID;";
        String rename =
                "; PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'unicase')";
        workspace.sql(schema + "INSERT INTO tags VALUES ('STRASSE'), ('zoo')" + rename);
        workspace.sql("s.db", schema + "INSERT INTO tags VALUES ('apple'), ('straße'), ('Éclair')" + rename);

        workspace.run("merge t.db s.db --table tags --undo undo.jsonl").exits(0).prints("2 inserted");
        workspace
                .run(List.of("query", "t.db", "SELECT group_concat(tag) FROM tags"))
                .prints("apple,STRASSE,zoo,Éclair");
        workspace.run("pragma t.db integrity_check").exits(0).prints("ok");
        workspace.run("apply t.db undo.jsonl").exits(0).prints("2 deleted");
    }

    /** With an odd seed, the devices have no common past. */
    private void diverge(App app, int seed) {
        String old = app.schema() + (seed % 2 == 0 ? ";" + app.script("old", seed, START) : "");
        String tablet = app.script("tablet", seed + 1, START + 3 * DAY);
        String phone = app.script("phone", seed + 2, START + 6 * DAY);
        workspace.sql(old).sql(tablet);
        workspace.sql("s.db", old).sql("s.db", phone);
        workspace.sql("whole.db", old).sql("whole.db", tablet).sql("whole.db", phone);
    }

    private void assertHoldsTheWhole(App app) {
        assertThat(workspace.rows("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'"))
                .hasSameSizeAs(app.contents().keySet());
        app.contents()
                .forEach((table, query) -> assertThat(workspace.rows(query))
                        .as(table)
                        .isNotEmpty()
                        .containsExactlyInAnyOrderElementsOf(workspace.rows("whole.db", query)));
    }
}
