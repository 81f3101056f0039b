package dev.rowkeep.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.rowkeep.sqlite.Value;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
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

    public JsonWriter beginObject() {
        return write(generator::writeStartObject);
    }

    public JsonWriter endObject() {
        return write(generator::writeEndObject);
    }

    public JsonWriter beginArray() {
        return write(generator::writeStartArray);
    }

    public JsonWriter endArray() {
        return write(generator::writeEndArray);
    }

    public JsonWriter name(String name) {
        return write(() -> generator.writeFieldName(name));
    }

    public JsonWriter value(@Nullable String text) {
        return write(() -> generator.writeString(text));
    }

    public JsonWriter value(long number) {
        return write(() -> generator.writeNumber(number));
    }

    public JsonWriter value(boolean flag) {
        return write(() -> generator.writeBoolean(flag));
    }

    /** Writes a value so that it reads back exactly: a blob as {@code {"$base64": ...}}, infinity as 9e999. */
    public JsonWriter value(Value value) {
        if (value instanceof Value.Text text) {
            return value(text.value());
        }
        if (value instanceof Value.Int integer) {
            return value(integer.value());
        }
        if (value instanceof Value.Blob blob) {
            return beginObject()
                    .field("$base64", Base64.getEncoder().encodeToString(blob.value()))
                    .endObject();
        }
        return value.isNull() ? write(generator::writeNull) : write(() -> generator.writeNumber(value.literal()));
    }

    public JsonWriter field(String name, @Nullable String text) {
        return name(name).value(text);
    }

    public JsonWriter field(String name, long number) {
        return name(name).value(number);
    }

    public JsonWriter field(String name, boolean flag) {
        return name(name).value(flag);
    }

    public JsonWriter field(String name, Value value) {
        return name(name).value(value);
    }

    /** Writes a constant as its {@link Display#word}. */
    public JsonWriter field(String name, Enum<?> constant) {
        return field(name, Display.word(constant));
    }

    public JsonWriter field(String name, List<String> texts) {
        name(name).beginArray();
        texts.forEach(this::value);
        return endArray();
    }

    /** Writes an object of values by name. */
    public JsonWriter field(String name, Map<String, Value> values) {
        name(name).beginObject();
        values.forEach(this::field);
        return endObject();
    }

    public JsonWriter endLine() {
        return write(() -> generator.writeRaw('\n'));
    }

    /** Passes what is buffered on to the stream. */
    public void flush() {
        write(generator::flush);
    }

    @Override
    public void close() {
        write(generator::close);
    }

    private JsonWriter write(Step step) {
        try {
            step.run();
            return this;
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private interface Step {
        void run() throws IOException;
    }
}
