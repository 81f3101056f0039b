package dev.rowkeep.schema;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A trigger on a table or view. */
public record Trigger(String name, String table, Timing timing, Event event, String sql) {
    private static final int TOKENS_BEFORE_TIMING = 3;
    private static final List<String> VERBS =
            List.of("INSERT", "REPLACE", "UPDATE", "DELETE", "SELECT", "VALUES", "WITH");

    public enum Timing {
        BEFORE,
        AFTER,
        INSTEAD_OF
    }

    public enum Event {
        INSERT,
        UPDATE,
        DELETE
    }

    /**
     * What one statement of a trigger's body writes. An upsert counts as an insert and as an update.
     *
     * @param replaces whether it says REPLACE, and so may delete the rows in its way
     * @param assignments the {@code column = value} items of an UPDATE statement
     */
    public record Write(Event verb, String table, boolean replaces, List<Clause> assignments) {
        public boolean is(Event wanted, String name) {
            return verb == wanted && Sql.sameName(table, name);
        }
    }

    /** The triggers of all tables and views, in the order of their creation. */
    public static List<Trigger> readAll(Database database) {
        return database.list(
                "SELECT name, tbl_name, sql FROM main.sqlite_master WHERE type = 'trigger'",
                row -> parse(row.text(0), row.text(1), row.text(2)));
    }

    public static boolean exists(Database database, String name) {
        return readAll(database).stream().anyMatch(trigger -> Sql.sameName(trigger.name(), name));
    }

    /** Whether a statement of its body inserts into, updates or deletes from the table. */
    public boolean writesTo(String other) {
        return writes().stream().anyMatch(write -> Sql.sameName(write.table(), other));
    }

    /** What its body writes, in order. See https://sqlite.org/lang_createtrigger.html for the statements allowed. */
    public List<Write> writes() {
        List<Write> writes = new ArrayList<>();
        Clause text = Clause.of(sql).from(TOKENS_BEFORE_TIMING);
        // A column or a table in the heading may be named begin too, but no verb follows that.
        int body = IntStream.range(1, text.tokens().size())
                .filter(i -> text.has(i - 1, "BEGIN") && VERBS.stream().anyMatch(verb -> text.has(i, verb)))
                .findFirst()
                .orElseThrow();
        text.from(body).split(token -> token.is(";")).forEach(statement -> readStatement(statement, writes));
        return writes;
    }

    /** Whether it reads a column of its "old" or its "new" row. */
    public boolean reads(String row, String column) {
        List<Token> tokens = Token.split(sql);
        return IntStream.range(0, tokens.size())
                .anyMatch(i -> isName(tokens.get(i), column) && isColumnOf(row, tokens, i));
    }

    /** Whether it names a table, and may read a column there in other rows than its own. */
    public boolean queries(String other, String column) {
        Clause text = Clause.of(sql).from(TOKENS_BEFORE_TIMING);
        Clause rest = text.from(text.find("ON").orElseThrow() + 2);
        List<Token> tokens = rest.tokens();
        return tokens.stream().anyMatch(token -> isName(token, other))
                && IntStream.range(0, tokens.size())
                        .anyMatch(i -> rest.has(i, "SELECT", "*")
                                || rest.has(i, ".", "*")
                                || (isName(tokens.get(i), column)
                                        && !isColumnOf("old", tokens, i)
                                        && !isColumnOf("new", tokens, i)));
    }

    private static boolean isColumnOf(String row, List<Token> tokens, int index) {
        return index >= 2 && tokens.get(index - 1).is(".") && isName(tokens.get(index - 2), row);
    }

    private static boolean isName(Token token, String name) {
        return Sql.sameName(token.unquoted(), name);
    }

    private static void readStatement(Clause statement, List<Write> writes) {
        boolean replaces = statement.has(0, "REPLACE") || statement.has(1, "OR", "REPLACE");
        int next = statement.has(1, "OR") ? 3 : 1;
        if (statement.has(0, "DELETE", "FROM")) {
            writes.add(new Write(Event.DELETE, statement.nameAt(2), false, List.of()));
        } else if (statement.has(0, "UPDATE")) {
            Clause set = statement.from(statement.find("SET").orElseThrow() + 1);
            Clause list =
                    set.split(token -> token.is("WHERE") || token.is("FROM")).get(0);
            writes.add(new Write(Event.UPDATE, statement.nameAt(next), replaces, list.split(token -> token.is(","))));
        } else if (statement.has(next, "INTO")) {
            writes.add(new Write(Event.INSERT, statement.nameAt(next + 1), replaces, List.of()));
            if (statement.find("DO", "UPDATE").isPresent()) {
                writes.add(new Write(Event.UPDATE, statement.nameAt(next + 1), false, List.of()));
            }
        }
    }

    /** Reads {@code CREATE TRIGGER name [timing] event}, the form in which SQLite stores every trigger. */
    static Trigger parse(String name, String table, String sql) {
        Timing timing = Timing.BEFORE;
        for (Token token : Clause.of(sql).from(TOKENS_BEFORE_TIMING).tokens()) {
            for (Event event : Event.values()) {
                if (token.is(event.name())) {
                    return new Trigger(name, table, timing, event, sql);
                }
            }
            if (token.is("AFTER") || token.is("INSTEAD")) {
                timing = token.is("AFTER") ? Timing.AFTER : Timing.INSTEAD_OF;
            }
        }
        throw new IllegalStateException("a trigger without an event: " + sql);
    }
}
