package dev.rowkeep.output.change;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.diff.RowChange;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.Style;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.watch.Event;
import dev.rowkeep.watch.Watch;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** Prints each event of a watch as soon as it is known, up to a given number. */
public final class EventPrinter implements Watch.Listener {
    private static final int VALUE_WIDTH = 40;
    private static final int WORD_WIDTH = 8;
    private static final DateTimeFormatter CLOCK =
            DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneId.systemDefault());

    private final Console console;
    private final Style style;
    private final Format format;
    private final JsonWriter json;
    private long remaining;

    public EventPrinter(Console console, Format format, long count) {
        this.console = console;
        this.style = console.style();
        this.format = format;
        this.json = new JsonWriter(console.out());
        this.remaining = count;
    }

    @Override
    public void started(String database) {
        switch (format) {
            case TEXT -> {
                if (!console.isQuiet()) {
                    console.println("Watching " + Display.escape(database) + ". Press Ctrl-C to stop.");
                }
            }
            case JSON ->
                json.beginObject().field("watching", database).name("events").beginArray();
            case JSONL ->
                json.beginObject().field("watching", database).endObject().endLine();
        }
        flush();
    }

    @Override
    public boolean changed(Instant time, Event event) {
        remaining--;
        if (format == Format.TEXT) {
            console.println(style.dim(CLOCK.format(time)) + "  " + describe(event));
        } else {
            json.beginObject().field("time", time.truncatedTo(ChronoUnit.MILLIS).toString());
            write(event);
            json.endObject();
        }
        if (format == Format.JSONL) {
            json.endLine();
        } else if (format == Format.JSON && remaining == 0) {
            json.endArray().endObject().endLine();
        }
        flush();
        return remaining > 0 && !console.isBroken();
    }

    private void flush() {
        json.flush();
        console.flush();
    }

    private void write(Event event) {
        if (event instanceof Event.SchemaEvent schema) {
            json.field("table", schema.change().table()).field("outcome", "schema");
            DiffJson.writeSchemaChange(schema.change(), json);
        } else if (event instanceof Event.RowEvent row) {

            json.field("table", row.table())
                    .field("outcome", row.kind())
                    .field("rowid", row.rowid())
                    .field("key", row.key());
            if (row.uri() != null) {
                json.field("uri", row.uri());
            }
            if (row.kind() == RowChange.Kind.UPDATED) {
                writeChanges(row);
            } else {
                json.field("values", row.values());
            }
        }
    }

    private void writeChanges(Event.RowEvent row) {
        json.name("changes").beginObject();
        row.after()
                .forEach((column, value) ->
                        json.change(column, requireNonNull(row.before().get(column)), value));
        json.endObject();
    }

    private String describe(Event event) {
        if (event instanceof Event.SchemaEvent schema) {
            return line(requireNonNullElse(schema.change().table(), ""), style::bold, "schema")
                    + Display.escape(schema.change().describe());
        }
        Event.RowEvent row = (Event.RowEvent) event;
        UnaryOperator<String> colour = switch (row.kind()) {
            case INSERTED -> style::green;
            case UPDATED -> style::cyan;
            case DELETED -> style::yellow;
        };
        String key = row.key().isEmpty() && row.rowid() != null
                ? "rowid " + row.rowid()
                : list(row.key(), (column, value) -> " = " + show(value));
        return (line(row.table(), colour, EnumWords.of(row.kind())) + key + "  " + describeValues(row)).stripTrailing();
    }

    private String describeValues(Event.RowEvent row) {
        if (row.kind() == RowChange.Kind.UPDATED) {
            return list(
                    row.after(),
                    (column, value) ->
                            ": " + Display.change(requireNonNull(row.before().get(column)), value, VALUE_WIDTH, style));
        }
        Map<String, Value> others = new LinkedHashMap<>(row.values());
        others.keySet().removeAll(row.key().keySet());
        others.values().removeIf(Value::isNull);
        return list(others, (column, value) -> ": " + show(value));
    }

    private static String line(String table, UnaryOperator<String> colour, String outcome) {
        return Display.padRight(Display.escape(table), WORD_WIDTH) + "  "
                + colour.apply(Display.padRight(outcome, WORD_WIDTH)) + "  ";
    }

    private static String list(Map<String, Value> values, BiFunction<String, Value, String> afterName) {
        return values.entrySet().stream()
                .map(entry -> Display.escape(entry.getKey()) + afterName.apply(entry.getKey(), entry.getValue()))
                .collect(joining(", "));
    }

    private static String show(Value value) {
        return Display.value(value, VALUE_WIDTH);
    }
}
