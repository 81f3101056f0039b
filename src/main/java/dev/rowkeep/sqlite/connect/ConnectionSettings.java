package dev.rowkeep.sqlite.connect;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values of {@code --pragma}, checked before any file is touched. */
final class ConnectionSettings {
    private final Map<Pragma, Value> values = new LinkedHashMap<>();

    ConnectionSettings(Map<String, String> typed) {
        typed.forEach((name, value) -> {
            Pragma pragma = Pragma.named(name);
            requireConnectionScope(pragma, value);
            values.put(pragma, pragma.parse(value));
        });
    }

    void applyTo(Database database) {
        values.forEach((pragma, value) -> pragma.set(database, value));
    }

    private static void requireConnectionScope(Pragma pragma, String value) {
        String refusal = "--pragma cannot set " + pragma.name();
        if (pragma.is("journal_mode")) {
            throw Failure.usage(
                    refusal + ": WAL is stored in the file, and a rollback depends on the journal",
                    "To change the file's mode, run `rowkeep pragma DB journal_mode=wal`, or `=delete`.");
        }
        if (pragma.is("defer_foreign_keys")) {
            throw Failure.usage(
                    refusal + ": SQLite turns it off again after each transaction",
                    "`rowkeep apply` checks foreign keys at the end. --pragma foreign_keys=off skips the check.");
        }
        if (pragma.scope() == Pragma.Scope.FILE) {
            throw Failure.usage(
                    refusal + ": it is stored in the file, and --pragma is for the connection alone",
                    "Run " + ShellCommand.inline("pragma", "DB", pragma.name() + "=" + value) + ".");
        }
        if (pragma.scope() != Pragma.Scope.CONNECTION) {
            throw Failure.usage(
                    refusal + ": it is not a setting",
                    "Run " + ShellCommand.inline("pragma", "DB", pragma.name()) + ".");
        }
    }
}
