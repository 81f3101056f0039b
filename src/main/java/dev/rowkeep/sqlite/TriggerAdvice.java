package dev.rowkeep.sqlite;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;
import java.util.Optional;

/** Adds to a "no such function" error the triggers that call the function, and how to leave them out. */
final class TriggerAdvice {
    private record Trigger(String name, String table, String sql) {}

    private TriggerAdvice() {}

    /** The same failure, unless a trigger caused it. Triggers on a table that the statement names are blamed first. */
    static SqliteFailure addTo(Database database, String sql, SqliteFailure failure) {
        Optional<String> function = failure.findMissingFunction();
        if (function.isEmpty() || calls(sql, function.get())) {
            return failure;
        }
        List<Trigger> callers = database
                .list(
                        "SELECT name, tbl_name, sql FROM main.sqlite_master WHERE type = 'trigger'",
                        row -> new Trigger(row.text(0), row.text(1), row.text(2)))
                .stream()
                .filter(trigger -> calls(trigger.sql(), function.get()))
                .toList();
        if (callers.isEmpty() || Token.stream(sql).noneMatch(TriggerAdvice::isWrite)) {
            return failure;
        }
        List<Trigger> direct = callers.stream()
                .filter(trigger -> Token.stream(sql).anyMatch(token -> Sql.sameName(token.unquoted(), trigger.table())))
                .toList();
        List<String> names = (direct.isEmpty() ? callers : direct)
                .stream().map(Trigger::name).toList();
        String options = names.stream()
                .map(name -> ShellCommand.option("--skip-trigger", name))
                .collect(joining(" "));
        SqliteFailure better = new SqliteFailure(
                database.name(),
                failure.code(),
                failure.detail(),
                (names.size() == 1
                                ? "The trigger " + names.get(0) + " calls"
                                : "The triggers " + String.join(", ", names) + " call")
                        + " it, and only the program that made this file has it.\n"
                        + "To leave " + (names.size() == 1 ? "it" : "them")
                        + " out of an upsert, import, apply or merge, add " + options + "\n"
                        + SqliteFailure.LOAD_EXTENSION);
        better.initCause(failure);
        return better;
    }

    private static boolean calls(String sql, String function) {
        List<Token> tokens = Token.split(sql);
        for (int i = 0; i + 1 < tokens.size(); i++) {
            Token token = tokens.get(i);
            boolean isCall = tokens.get(i + 1).is("(") || token.is("REGEXP") || token.is("MATCH");
            if (isCall && Sql.sameName(token.unquoted(), function)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isWrite(Token token) {
        return token.is("INSERT") || token.is("UPDATE") || token.is("DELETE") || token.is("REPLACE");
    }
}
