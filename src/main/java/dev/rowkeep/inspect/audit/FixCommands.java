package dev.rowkeep.inspect.audit;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.schema.Key;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds the commands that a fix consists of.
 *
 * @param connectionOptions the options with which keys-check opened the database, and which a fix needs too
 */
public record FixCommands(String database, List<String> connectionOptions) {
    List<String> read(String sql) {
        return rowkeep("query", List.of(sql), List.of());
    }

    List<String> write(String sql, String... options) {
        return rowkeep(
                "query",
                List.of(sql),
                Stream.concat(Stream.of("--write"), Stream.of(options)).toList());
    }

    /** Statements for one transaction. With -bail, an error ends the shell before it can reach COMMIT. */
    List<String> script(String sql) {
        return List.of("sqlite3", "-bail", database.startsWith("-") ? "./" + database : database, sql);
    }

    List<String> inspect(String... table) {
        return rowkeep("inspect", List.of(table), List.of());
    }

    List<String> checkIntegrity() {
        return rowkeep("pragma", List.of("integrity_check"), List.of());
    }

    public List<String> check(String table, String... options) {
        return rowkeep("keys-check", List.of(table), List.of(options));
    }

    List<String> addKey(String table, Key.Kind kind, List<String> columns) {
        String option = kind == Key.Kind.PRIMARY ? "--primary" : "--unique";
        return rowkeep("keys-add", List.of(table), List.of(option, ShellCommand.columnList(columns)));
    }

    /** Whether a command that was built here creates, alters or drops something. */
    static boolean changesSchema(List<String> command) {
        return command.get(0).equals("sqlite3")
                || command.get(1).equals("keys-add")
                || command.stream()
                        .anyMatch(
                                word -> Stream.of("CREATE ", "ALTER ", "DROP ").anyMatch(word::startsWith));
    }

    private List<String> rowkeep(String command, List<String> arguments, List<String> own) {
        List<String> options =
                Stream.concat(own.stream(), connectionOptions.stream()).toList();
        List<String> positional =
                Stream.concat(Stream.of(database), arguments.stream()).toList();
        return ShellCommand.rowkeep(command, positional, options);
    }
}
