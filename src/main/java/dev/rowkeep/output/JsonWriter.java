package dev.rowkeep.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Tuple;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams JSON. Calls chain, and each top-level value is followed by {@link #endLine()}. */
public final class JsonWriter implements AutoCloseable {
    private static final JsonFactory FACTORY = new JsonFactory().setRootValueSeparator(null);

    private final JsonGenerator generator;

    public JsonWriter(OutputStream out) {
        try {
            generator = FACTORY.createGenerator(out)
                    .disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT) // A cut-off result must not look whole.
                    .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                    .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** A writer that escapes all but ASCII, so that output which is cut off never ends inside a character. */
    public static JsonWriter ascii(OutputStream out) {
        JsonWriter writer = new JsonWriter(out);
        writer.generator.setHighestNonEscapedChar(0x7f);
        return writer;
    }

    /** Prints one object on a line of its own. */
    public static void printObject(Console console, Consumer<JsonWriter> fields) {
        try (JsonWriter json = new JsonWriter(console.out())) {
            fields.accept(json.beginObject());
            json.endObject().endLine();
        }
    }

    /** Like {@link #printObject}, for a report: it ends with the command's warnings. */
    public static void printReport(Console console, Consumer<JsonWriter> fields) {
        printObject(
                console, fields.andThen(json -> json.warnings(console.warnings().list())));
    }

    public JsonWriter beginObject() {
        return write(JsonGenerator::writeStartObject);
    }

    public JsonWriter endObject() {
        return write(JsonGenerator::writeEndObject);
    }

    public JsonWriter beginArray() {
        return write(JsonGenerator::writeStartArray);
    }

    public JsonWriter endArray() {
        return write(JsonGenerator::writeEndArray);
    }

    public JsonWriter name(String name) {
        return write(JsonGenerator::writeFieldName, name);
    }

    public JsonWriter value(@Nullable String text) {
        return text == null ? write(JsonGenerator::writeNull) : write(JsonGenerator::writeString, text);
    }

    public JsonWriter value(long number) {
        return write((json, boxed) -> json.writeNumber(boxed.longValue()), number);
    }

    public JsonWriter value(boolean flag) {
        return write(JsonGenerator::writeBoolean, flag);
    }

    /**
     * Writes a value so that it reads back exactly: a blob as {@code {"$base64": ...}}, text that is not valid UTF-8 as
     * {@code {"$text_base64": ...}}, and infinity as 9e999.
     */
    public JsonWriter value(Value value) {
        if (value instanceof Value.Text text) {
            return text.isValid() ? value(text.value()) : base64("$text_base64", text.utf8());
        }
        if (value instanceof Value.Int integer) {
            return value(integer.value());
        }
        if (value instanceof Value.Blob blob) {
            return base64("$base64", blob.value());
        }
        return value.isNull() ? write(JsonGenerator::writeNull) : write(JsonGenerator::writeNumber, value.literal());
    }

    public JsonWriter field(String name, @Nullable String text) {
        return name(name).value(text);
    }

    public JsonWriter field(String name, long number) {
        return name(name).value(number);
    }

    public JsonWriter field(String name, @Nullable Long number) {
        return number == null ? field(name, Value.NULL) : field(name, number.longValue());
    }

    public JsonWriter field(String name, OptionalLong number) {
        return number.isEmpty() ? field(name, Value.NULL) : field(name, number.getAsLong());
    }

    public JsonWriter field(String name, boolean flag) {
        return name(name).value(flag);
    }

    public JsonWriter field(String name, Value value) {
        return name(name).value(value);
    }

    /** Writes a constant as its {@linkplain EnumWords word}. */
    public JsonWriter field(String name, Enum<?> constant) {
        return field(name, EnumWords.of(constant));
    }

    public JsonWriter field(String name, List<String> texts) {
        name(name).beginArray();
        texts.forEach(this::value);
        return endArray();
    }

    /** Writes an object of values by name. */
    public JsonWriter field(String name, Map<String, Value> values) {
        name(name).beginObject();
        for (Map.Entry<String, Value> entry : values.entrySet()) {
            field(entry.getKey(), entry.getValue());
        }
        return endObject();
    }

    /** Writes an object of values by column. */
    public JsonWriter field(String name, Tuple tuple) {
        name(name).beginObject();
        for (int i = 0; i < tuple.columns().size(); i++) {
            field(tuple.columns().get(i).name(), tuple.values().get(i));
        }
        return endObject();
    }

    /** Writes a column's old and new value. */
    public JsonWriter change(String column, Value from, Value to) {
        return name(column).beginObject().field("from", from).field("to", to).endObject();
    }

    /** Writes an array with one object for each item. */
    public <T> JsonWriter objects(String name, List<T> items, Consumer<T> fields) {
        return name(name).objects(items, fields);
    }

    public <T> JsonWriter objects(List<T> items, Consumer<T> fields) {
        beginArray();
        for (T item : items) {
            beginObject();
            fields.accept(item);
            endObject();
        }
        return endArray();
    }

    /** Writes the field only if there are any. */
    public JsonWriter warnings(List<Warnings.Entry> warnings) {
        return warnings.isEmpty()
                ? this
                : objects(
                        "warnings",
                        warnings,
                        warning -> field("code", warning.kind().code()).field("message", warning.message()));
    }

    public JsonWriter endLine() {
        return write(json -> json.writeRaw('\n'));
    }

    /** Passes what is buffered on to the stream. */
    public void flush() {
        write(JsonGenerator::flush);
    }

    @Override
    public void close() {
        write(JsonGenerator::close);
    }

    private JsonWriter base64(String tag, byte[] bytes) {
        return beginObject()
                .field(tag, Base64.getEncoder().encodeToString(bytes))
                .endObject();
    }

    private JsonWriter write(Call call) {
        return write((json, each) -> each.write(json), call);
    }

    /** The argument is passed along, because a lambda that captured it would be allocated for each token. */
    private <T> JsonWriter write(CallWith<T> call, T argument) {
        try {
            call.write(generator, argument);
            return this;
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private interface Call {
        void write(JsonGenerator json) throws IOException;
    }

    private interface CallWith<T> {
        void write(JsonGenerator json, T argument) throws IOException;
    }
}
