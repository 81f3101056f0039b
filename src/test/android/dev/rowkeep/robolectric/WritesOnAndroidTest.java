package dev.rowkeep.robolectric;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.testing.CommandLineTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Android's SQLite makes a file, rowkeep writes to it, and Android's SQLite checks it and finds each row by its key. */
class WritesOnAndroidTest extends CommandLineTest {
    private static final List<String> SCHEMA = List.of(
            """
            CREATE TABLE person(id INTEGER PRIMARY KEY, name TEXT NOT NULL CHECK (lower(name) NOT GLOB '*[ÉÅÄ]*'),
              stored AS (upper(name)) STORED, computed AS (lower(name || 'I')))""",
            "CREATE INDEX by_localized ON person(name COLLATE LOCALIZED)",
            "CREATE INDEX by_phonebook ON person(name COLLATE PHONEBOOK DESC)",
            "CREATE INDEX by_unicode ON person(name COLLATE UNICODE)",
            "CREATE INDEX by_lower ON person(lower(name))",
            "CREATE INDEX by_upper ON person(upper(name) COLLATE UNICODE)",
            "CREATE INDEX by_computed ON person(computed)",
            "CREATE INDEX with_like ON person(id) WHERE name LIKE '%é%' OR name LIKE '_σ%' OR name LIKE 'i%'",
            "CREATE INDEX with_regexp ON person(id) WHERE name REGEXP '\\p{Lu}\\w+|[[:alpha:]]'",
            "CREATE TABLE log(id INTEGER PRIMARY KEY, lowered)",
            "CREATE TRIGGER on_insert AFTER INSERT ON person BEGIN INSERT INTO log VALUES (new.id, lower(new.name)); END",
            "CREATE TRIGGER on_update AFTER UPDATE ON person BEGIN UPDATE log SET lowered = lower(new.name) WHERE id = new.id; END");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "en_US",
                "de_DE",
                "sv_SE",
                "tr_TR",
                "ja_JP",
                "zh_CN_#Hans",
                "zh_TW_#Hant",
                "el_GR",
                "lt_LT",
                "ko_KR",
                "sr_RS_#Latn"
            })
    void androidFindsEveryRowThatRowkeepWrote(String locale, @TempDir Path scratch) throws IOException {
        Path file = workspace.path("t.db");
        List<String> theirs = SampleNames.generate(1, 600);
        List<String> ours = new ArrayList<>(SampleNames.TRICKY);
        ours.addAll(SampleNames.generate(locale.hashCode(), 900));
        try (AndroidProcess android = new AndroidProcess(35, locale, scratch)) {
            assertThat(android.run(file, SCHEMA)).isEmpty();
            assertThat(android.run(file, insert(theirs), "SELECT * FROM android_metadata"))
                    .containsExactly(locale);
            workspace.run("pragma t.db integrity_check").exits(0);
            workspace.run("keys-check t.db").exits(0);

            // The ids from 301 on are updated, and those past 600 inserted.
            workspace
                    .file("in.jsonl", jsonLines(ours, 301))
                    .run("upsert t.db person in.jsonl --rows none")
                    .exits(0);

            List<String> all = new ArrayList<>(theirs.subList(0, 300));
            all.addAll(ours);
            assertThat(android.run(file, "PRAGMA integrity_check")).containsExactly("ok");
            assertThat(android.run(file, lookups(all))).hasSize(all.size()).containsOnly("1|1|1|1|1");
            assertThat(android.run(
                            file,
                            "SELECT count(*) FROM person JOIN log USING (id) WHERE stored = upper(name) AND lowered = lower(name)",
                            "DELETE FROM person WHERE id > 1",
                            "SELECT count(*) FROM person"))
                    .containsExactly(Integer.toString(all.size()), "1");
        }
    }

    /** The check above can fail: a write with SQLite's own lower() is what Android calls damage. */
    @Test
    void androidRejectsAWriteWithoutItsFunctions(@TempDir Path scratch) throws IOException {
        Path file = workspace.path("t.db");
        try (AndroidProcess android = new AndroidProcess(35, "en_US", scratch)) {
            android.run(
                    file,
                    "CREATE TABLE person(id INTEGER PRIMARY KEY, name)",
                    "CREATE INDEX by_lower ON person(lower(name))");
            workspace
                    .run("upsert t.db person --set id=1 --set name=Émile --android off")
                    .exits(0);
            assertThat(android.run(file, "PRAGMA integrity_check"))
                    .containsExactly("row 1 missing from index by_lower");

            workspace.run("keys-check t.db").exits(1).prints("REINDEX");
            workspace.run("query t.db 'REINDEX by_lower' --write").exits(0);
            assertThat(android.run(file, "PRAGMA integrity_check", "SELECT name FROM person"))
                    .containsExactly("ok", "Émile");
        }
    }

    static String insert(List<String> names) {
        return names.stream()
                .map(name -> "(" + Value.of(name).literal() + ")")
                .collect(joining(", ", "INSERT INTO person(name) VALUES ", ""));
    }

    private static String jsonLines(List<String> names, int firstId) {
        ObjectMapper json = new ObjectMapper();
        return IntStream.range(0, names.size())
                .mapToObj(i -> json.createObjectNode().put("id", firstId + i).put("name", names.get(i)) + "\n")
                .collect(joining());
    }

    /** For each row, whether each index leads to it. */
    private static List<String> lookups(List<String> names) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> Stream.of(
                                "by_localized WHERE name = %s COLLATE LOCALIZED",
                                "by_phonebook WHERE name = %s COLLATE PHONEBOOK",
                                "by_unicode WHERE name = %s COLLATE UNICODE",
                                "by_lower WHERE lower(name) = lower(%s)",
                                "by_upper WHERE upper(name) COLLATE UNICODE = upper(%s)")
                        .map(search -> "(SELECT sum(id = " + (i + 1) + ") FROM person INDEXED BY "
                                + search.formatted(Value.of(names.get(i)).literal()) + ")")
                        .collect(joining(", ", "SELECT ", "")))
                .toList();
    }
}
