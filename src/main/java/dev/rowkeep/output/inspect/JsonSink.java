package dev.rowkeep.output.inspect;

import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.sqlite.Value;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Rows as JSON objects: in an array, or one a line. */
public final class JsonSink implements RowSink {
    private final Console console;
    private final JsonWriter json;
    private final boolean array;
    private List<String> names = List.of();

    public JsonSink(Console console, JsonWriter json, boolean array) {
        this.console = console;
        this.json = json;
        this.array = array;
    }

    @Override
    public void begin(List<String> columns) {
        names = distinct(columns);
        if (array) {
            json.beginArray();
        }
    }

    @Override
    public boolean accept(Value[] row) {
        json.beginObject();
        for (int i = 0; i < row.length; i++) {
            json.field(names.get(i), row[i]);
        }
        json.endObject();
        if (!array) {
            json.endLine();
        }
        return !console.isBroken();
    }

    @Override
    public void flush() {
        json.flush();
    }

    @Override
    public void end() {
        if (array) {
            json.endArray();
        }
    }

    /** An object would keep only one of two columns called id, so the second becomes id:1, as in a SQLite view. */
    private static List<String> distinct(List<String> columns) {
        Set<String> names = new LinkedHashSet<>();
        for (String column : columns) {
            String name = column;
            for (int number = 1; !names.add(name); number++) {
                name = column + ":" + number;
            }
        }
        return List.copyOf(names);
    }
}
