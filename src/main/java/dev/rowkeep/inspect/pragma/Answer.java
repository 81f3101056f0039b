package dev.rowkeep.inspect.pragma;

import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.function.Consumer;

/** What one pragma says. */
public sealed interface Answer {
    /** The pragma's name, with its argument if the name alone would not tell two answers apart. */
    String label();

    record Single(String label, Pragma pragma, Value value) implements Answer {}

    /** The result of integrity_check or quick_check. */
    record Check(String label, List<String> lines) implements Answer {
        public boolean passed() {
            return lines.equals(List.of("ok"));
        }
    }

    /** Rows, read only when they are wanted, since foreign_key_check can have any number. */
    record Listing(String label, Consumer<RowSink> rows) implements Answer {}
}
