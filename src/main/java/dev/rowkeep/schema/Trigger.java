package dev.rowkeep.schema;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;

/** A trigger on a table or view. */
public record Trigger(String name, Timing timing, Event event, String sql) {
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

    /** The triggers of all tables and views, in the order of their creation. */
    public static List<Trigger> readAll(Database database) {
        return database.list(
                "SELECT name, sql FROM main.sqlite_master WHERE type = 'trigger'",
                row -> parse(row.text(0), row.text(1)));
    }

    public static boolean exists(Database database, String name) {
        return readAll(database).stream().anyMatch(trigger -> Sql.sameName(trigger.name(), name));
    }

    /** Whether its text has the name or the keyword, outside comments. */
    public boolean mentions(String word) {
        return Token.stream(sql).anyMatch(token -> Sql.sameName(token.unquoted(), word));
    }

    /** Reads {@code CREATE TRIGGER name [timing] event}, the form in which SQLite stores every trigger. */
    static Trigger parse(String name, String sql) {
        Timing timing = Timing.BEFORE;
        List<Token> tokens = Token.split(sql);
        for (Token token : tokens.subList(3, tokens.size())) {
            for (Event event : Event.values()) {
                if (token.is(event.name())) {
                    return new Trigger(name, timing, event, sql);
                }
            }
            if (token.is("AFTER") || token.is("INSTEAD")) {
                timing = token.is("AFTER") ? Timing.AFTER : Timing.INSTEAD_OF;
            }
        }
        throw new IllegalStateException("a trigger without an event: " + sql);
    }
}
