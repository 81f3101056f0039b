package dev.rowkeep.schema;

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
