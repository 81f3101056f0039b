package dev.rowkeep.sqlite.android;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.testing.CommandLineTest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SortKeysTest extends CommandLineTest {
    private static final Notices IGNORED = new Notices() {
        @Override
        public void note(String message) {}

        @Override
        public void warn(Warning kind, String message) {}
    };

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            true  # SELECT id FROM p ORDER BY name, id
            true  # SELECT id FROM p ORDER BY p.name DESC NULLS FIRST, id LIMIT 7 OFFSET 1;
            true  # SELECT * FROM p ORDER BY 2 DESC, 1
            true  # SELECT plain, name AS n FROM p ORDER BY 2, id
            true  # SELECT name AS plain FROM p ORDER BY plain, id
            true  # SELECT plain AS name FROM p ORDER BY name COLLATE UNICODE DESC, id
            true  # SELECT id FROM p ORDER BY id % 2, plain || '' COLLATE PHONEBOOK, id
            true  # SELECT id FROM v ORDER BY"label"DESC, id
            true  # SELECT min(id), count(*) FROM p GROUP BY name HAVING count(*) > 0 ORDER BY name DESC
            true  # WITH w AS (SELECT * FROM p ORDER BY name, id LIMIT 5) SELECT id FROM w ORDER BY id
            true  # SELECT id, rank() OVER (ORDER BY name) AS place FROM p ORDER BY id
            true  # SELECT group_concat(id ORDER BY name, id) AS ids FROM p
            true  # SELECT DISTINCT id, name FROM p ORDER BY name, id
            false # SELECT plain AS name FROM p ORDER BY name, id
            false # SELECT name plain FROM p ORDER BY plain, id
            false # SELECT id, name FROM p ORDER BY (2), id
            false # SELECT id, * FROM p ORDER BY 3, 1
            false # SELECT group_concat(id ORDER BY name, id) FROM p
            false # SELECT name, id FROM p UNION ALL SELECT 'z', 0 ORDER BY 1, 2
            """)
    void givesTheResultOfTheStatementAsWritten(boolean rewritten, String sql) {
        workspace.sql("CREATE TABLE android_metadata(locale); INSERT INTO android_metadata VALUES ('sv_SE')");
        try (Database database =
                new Connector(Duration.ZERO, Map.of(), () -> {}, IGNORED).open(workspace.path("t.db"), Access.WRITE)) {
            database.execute("CREATE TABLE p(id INTEGER PRIMARY KEY, name COLLATE LOCALIZED, plain)");
            database.execute("CREATE VIEW v AS SELECT id, name AS label FROM p");
            database.execute("""
                    INSERT INTO p(name) VALUES ('Åsa'), ('Zorn'), ('eve'), ('ÈVE'), (''), (NULL), (10), (2.5), (x'00'), (x''), ('9'), ('山')""");
            database.execute("UPDATE p SET plain = (SELECT name FROM p other WHERE other.id = 13 - p.id)");

            String keyed = AndroidSqlite.of(database).withSortKeys(sql);

            assertThat(keyed.contains(AndroidSqlite.SORT_KEY)).as(keyed).isEqualTo(rewritten);
            assertThat(rows(database, keyed)).isEqualTo(rows(database, sql));
        }
    }

    private static List<List<Value>> rows(Database database, String sql) {
        return database.list(sql, row -> List.of(row.values(0, row.columnNames().size())));
    }
}
