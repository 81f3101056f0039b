package dev.rowkeep.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Commands;
import dev.rowkeep.testing.CommandLineTest;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.ParseResult;

/** A script that was written for any {@link Release} must keep working. */
class ReleasedInterfaceTest extends CommandLineTest {
    @BeforeEach
    void createFiles() throws IOException {
        String shop = Release.FIRST.read("shop.sql");
        workspace.sql(shop).copy(Path.of("examples/changes"), "examples/changes");
        workspace.copy(Release.SECOND.path("inputs"), "");
        workspace.sql("later.db", shop + """
                UPDATE item SET qty = 5 WHERE id = 1;
                DELETE FROM item WHERE id = 2;
                INSERT INTO item (id, sku) VALUES (4, 'D');
                DROP TABLE log;
                ALTER TABLE tag ADD COLUMN colour TEXT;""");
        workspace.file("items.csv", "sku,qty\nA,5\nB,2\nD,4\n").file("faults.csv", """
                sku,ean,qty,bin_id
                D,e4,4,1
                A,e2,1,1
                E,e5,many,1
                F,e6,-1,1
                G,e7,1,99
                banned,e8,1,1
                ,,1,1
                H,e9,1,1,one too many
                """);
        workspace.file("photo.jsonl", """
                {"sku": "A", "photo": {"$base64": "AQI="}, "ean": null}
                {"sku": "A", "qty": true}
                """);
        workspace.file("operations.jsonl", """
                {"op": "upsert", "table": "bin", "key": ["name"], "values": {"name": "side"}, "as": "side"}
                {"op": "insert", "table": "item", "values": {"sku": "D"}, "refs": {"bin_id": "side"}}
                {"op": "update", "table": "item", "where": {"sku": "A"}, "values": {"qty": 5}, "expect": 1}
                {"op": "delete", "table": "log", "where": {"day": "tue"}}
                {"op": "assert", "table": "tag", "where": {"name": "new"}, "values": {"uses": 1}}
                """);
        workspace.file("unmet.jsonl", """
                {"op": "delete", "table": "log", "where": {"day": "mon"}, "expect": 1}
                """);
    }

    /** Each entry is a command with its arguments, and below it its options with values that they take. */
    static List<String> commands() throws IOException {
        List<String> commands = new ArrayList<>();
        for (Release release : Release.values()) {
            commands.addAll(List.of(release.read("options.txt").split("\n(?=\\S)")));
        }
        return commands;
    }

    @ParameterizedTest
    @MethodSource("commands")
    void takesEachOptionWithEachOfItsValues(String entry) {
        String[] commandAndOptions = entry.split("\n", 2);
        List<String> command = List.of(commandAndOptions[0].split(" "));
        for (String option : commandAndOptions[1].strip().split("\\s+")) {
            String[] nameAndValues = option.split("=", 2);
            String name = nameAndValues[0];
            if (nameAndValues.length == 1) {
                assertThat(parse(command, name).matchedOption(name).arity().max())
                        .as("values of %s", name)
                        .isZero();
                continue;
            }
            for (String value : nameAndValues[1].split("\\|")) {
                assertThat(parse(command, name, value).matchedOption(name).originalStringValues())
                        .containsExactly(value);
            }
        }
    }

    static List<RecordedRun> runs() throws IOException {
        return RecordedRun.readAll("runs.txt");
    }

    @ParameterizedTest
    @MethodSource("runs")
    void answersAsTheReleaseDid(RecordedRun run) throws IOException {
        run.repeatIn(workspace);
    }

    @Test
    void watchesAsTheReleaseDid() throws IOException {
        RecordedRun.repeatWatch(
                workspace,
                "watch t.db --count 4 --format jsonl",
                () -> workspace.sql("""
                BEGIN;
                CREATE INDEX log_by_day ON log (day);
                INSERT INTO item (id, sku) VALUES (4, 'D');
                UPDATE item SET qty = 5 WHERE id = 1;
                DELETE FROM tag;
                COMMIT"""),
                Release.SECOND.read("watch.jsonl"));
    }

    @Test
    void exitsWith6WhileTheDatabaseIsLocked() throws SQLException {
        try (Connection other = workspace.connect("t.db");
                Statement statement = other.createStatement()) {
            statement.execute("BEGIN IMMEDIATE");
            workspace.run("upsert t.db item --set sku=Z --timeout 0").exits(6);
        }
    }

    @Test
    void printsItsVersionAfterItsName() {
        assertThat(workspace.run("--version").exits(0).isSilent().out()).matches("rowkeep \\d+\\.\\d+\\.\\d+\n");
    }

    private static ParseResult parse(List<String> command, String... option) {
        List<String> arguments = new ArrayList<>(command);
        arguments.addAll(List.of(option));
        ParseResult result = Commands.parser().parseArgs(arguments.toArray(String[]::new));
        while (result.hasSubcommand()) {
            result = result.subcommand();
        }
        return result;
    }
}
