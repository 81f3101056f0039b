package dev.rowkeep.write.model;

import dev.rowkeep.sqlite.Value;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a report says of a row besides its outcome: the table that it went to, and where it came from. */
public interface Origin {
    /** Empty in a step that writes one table, which the summary names. */
    String table();

    /** The row's file, if the input has several. */
    @Nullable
    String file();

    /** "b.csv, line 7". Empty for a stored row that the input did not name. */
    String describe(Outcome outcome);

    default boolean hasLine(Outcome outcome) {
        return false;
    }

    /** More fields for JSON. */
    default Map<String, Value> fields() {
        return Map.of();
    }

    /** A row that starts on the line which its outcome gives. */
    record Line(String table, @Nullable String file) implements Origin {
        private static final Line PLAIN = new Line("", null);

        /** For a step that writes one table. */
        public static Line in(@Nullable String file) {
            return file == null ? PLAIN : new Line("", file);
        }

        @Override
        public boolean hasLine(Outcome outcome) {
            return outcome.line() != Outcome.NO_LINE;
        }

        @Override
        public String describe(Outcome outcome) {
            return hasLine(outcome) ? (file == null ? "" : file + ", ") + "line " + outcome.line() : "";
        }
    }
}
