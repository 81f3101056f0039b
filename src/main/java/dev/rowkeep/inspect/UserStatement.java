package dev.rowkeep.inspect;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.syntax.StatementEnd;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One statement as the user typed it, and what kind of thing it would do. */
record UserStatement(String sql, List<Token> tokens) {
    enum Effect {
        /** A statement that reads, as far as its first word tells. A read-only connection stops WITH ... DELETE. */
        READS,
        WRITES,
        /** A statement that writes and cannot run inside a transaction, such as VACUUM. */
        WRITES_OUTSIDE_TRANSACTION
    }

    private static final List<String> WRITING =
            List.of("INSERT", "REPLACE", "UPDATE", "DELETE", "CREATE", "DROP", "ALTER", "REINDEX", "ANALYZE");
    private static final List<String> CONNECTION_STATEMENTS =
            List.of("ATTACH", "DETACH", "BEGIN", "COMMIT", "END", "ROLLBACK", "SAVEPOINT", "RELEASE");

    static UserStatement parse(String sql) {
        List<Token> tokens = Token.stream(sql).dropWhile(token -> token.is(";")).toList();
        if (tokens.isEmpty()) {
            throw Failure.usage("the SQL is empty", "Give one statement, in quotes: 'SELECT * FROM item'.");
        }
        int end = endOfFirst(tokens);
        Optional<Token> second =
                tokens.stream().skip(end).filter(token -> !token.is(";")).findFirst();
        if (second.isPresent()) {
            throw Failure.usage(
                    "query runs one statement, but a second begins at character "
                            + (second.get().start() + 1),
                    "Run each on its own, or put them in a script for `rowkeep exec`.");
        }
        Token first = tokens.get(0);
        if (CONNECTION_STATEMENTS.stream().anyMatch(first::is)) {
            throw Failure.usage(
                    first.text() + " is of no use here, with or without --write: query runs one statement on one file",
                    "`rowkeep diff` compares two files, and `rowkeep exec` runs a script in one transaction.");
        }
        return new UserStatement(sql.substring(first.start()), tokens.subList(0, end));
    }

    Effect effect() {
        if (startsWith("VACUUM") || (startsWith("PRAGMA") && pragmaWrites())) {
            return Effect.WRITES_OUTSIDE_TRANSACTION;
        }
        return WRITING.stream().anyMatch(this::startsWith) ? Effect.WRITES : Effect.READS;
    }

    boolean startsWith(String keyword) {
        return tokens.get(0).is(keyword);
    }

    /** Whether it is of a kind for which SQLite counts the changed rows. */
    boolean changesRows() {
        return Stream.of("INSERT", "REPLACE", "UPDATE", "DELETE", "WITH").anyMatch(this::startsWith);
    }

    /** Also refuses an unknown pragma, which SQLite would ignore. */
    private boolean pragmaWrites() {
        int name = tokens.size() > 2 && tokens.get(2).is(".") ? 3 : 1;
        if (name >= tokens.size()) {
            return false;
        }
        return switch (Pragma.named(tokens.get(name).unquoted()).scope()) {
            case REPORT -> false;
            case ACTION -> true;
            case FILE, CONNECTION -> tokens.size() > name + 1;
        };
    }

    private static int endOfFirst(List<Token> tokens) {
        StatementEnd end = new StatementEnd(tokens.get(0));
        for (int i = 1; i < tokens.size(); i++) {
            if (end.isAt(tokens.get(i))) {
                return i;
            }
        }
        return tokens.size();
    }
}
