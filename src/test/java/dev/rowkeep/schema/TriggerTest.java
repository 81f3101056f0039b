package dev.rowkeep.schema;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Connections;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.testing.CommandLineTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TriggerTest extends CommandLineTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            SELECT 'INSERT INTO a' FROM b -- UPDATE b SET x = 1 |
            INSERT OR IGNORE INTO "a b" SELECT x FROM b | INSERT a b
            REPLACE INTO a VALUES (replace('x', 'y', 'z')) | INSERT a replaces
            UPDATE OR REPLACE [a] SET x = (SELECT 1, 2), y = 2 WHERE x IN (1, 2) | UPDATE a replaces [x = (SELECT 1, 2)] [y = 2]
            INSERT INTO a VALUES (1) ON CONFLICT DO UPDATE SET x = 2 | INSERT a, UPDATE a
            SELECT CASE WHEN 1 THEN 2 END; DELETE FROM a WHERE x IN (SELECT x FROM b) | DELETE a
            """)
    void listsWhatTheBodyWrites(String body, String expected) {
        workspace.sql("CREATE TABLE begin(begin); CREATE TRIGGER t AFTER UPDATE OF begin ON begin WHEN new.begin BEGIN "
                + body + "\n; END");
        try (Database database = Connections.open(workspace.path("t.db"), Access.READ)) {
            assertThat(Trigger.readAll(database).get(0).writes().stream()
                            .map(TriggerTest::describe)
                            .collect(joining(", ")))
                    .isEqualTo(requireNonNullElse(expected, ""));
        }
    }

    private static String describe(Trigger.Write write) {
        return write.verb() + " " + write.table() + (write.replaces() ? " replaces" : "")
                + write.assignments().stream()
                        .map(each -> " [" + each.text() + "]")
                        .collect(joining());
    }
}
