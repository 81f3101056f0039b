package dev.rowkeep.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.testing.CommandLineTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConnectorTest extends CommandLineTest implements Notices {
    private static final String PEOPLE = """
            CREATE TABLE person(name TEXT UNIQUE COLLATE LOCALIZED)""";

    private final List<String> remarks = new ArrayList<>();

    @Override
    public void note(String message) {
        remarks.add(message);
    }

    @Override
    public void warn(String message) {
        remarks.add(message);
    }

    @Test
    void refusesToWriteThroughAnIndexInAnotherOrder() {
        workspace.sql("CREATE TABLE android_metadata(locale); INSERT INTO android_metadata VALUES ('sv_SE')");
        try (Database database = open(Access.WRITE)) {
            database.execute(PEOPLE);
            database.execute("INSERT INTO person VALUES ('Åsa'), ('Zorn'), ('Bo'), ('Ärla')");
            database.execute("UPDATE android_metadata SET locale = 'en_US'");
        }
        try (Database database = open(Access.WRITE)) {
            assertThatThrownBy(() -> database.execute("INSERT INTO person VALUES ('Eve')"))
                    .hasMessageContaining("does not agree");
            database.execute("UPDATE android_metadata SET locale = 'sv_SE'");
        }
        try (Database database = open(Access.WRITE)) {
            assertThat(database.update("INSERT INTO person VALUES ('Eve')")).isOne();
        }
    }

    @Test
    void readsAWalDatabaseAndLeavesNoSideFile() {
        workspace.sql("PRAGMA journal_mode = WAL; CREATE TABLE t(x); INSERT INTO t VALUES (1)");
        try (Database database = open(Access.READ)) {
            assertThat(database.integer("SELECT x FROM t")).isOne();
        }
        assertThat(workspace.path("").toFile().list()).containsExactly("t.db");
        assertThat(remarks).isEmpty();
    }

    private Database open(Access access) {
        return new Connector(Duration.ZERO, Map.of("foreign_keys", "off"), () -> {}, this)
                .open(workspace.path("t.db"), access);
    }
}
