package dev.rowkeep.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** How a command ended. */
public record Result(int status, String out, String err) {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    public Result exits(int expected) {
        assertThat(status)
                .as("exit status, with stdout:%n%s%nand stderr:%n%s", out, err)
                .isEqualTo(expected);
        return this;
    }

    /** Asserts that stdout holds each of the texts. */
    public Result prints(String... texts) {
        assertThat(out).as("stdout, with stderr:%n%s", err).contains(texts);
        return this;
    }

    /** Asserts that stderr, which has the errors, warnings and notes, holds each of the texts. */
    public Result warns(String... texts) {
        assertThat(err).as("stderr, with stdout:%n%s", out).contains(texts);
        return this;
    }

    public Result isSilent() {
        assertThat(err).isEmpty();
        return this;
    }

    public JsonNode json() {
        return parse(out);
    }

    public List<JsonNode> jsonLines() {
        return out.lines().map(Result::parse).toList();
    }

    /** Asserts that the result has these fields, and perhaps more. Single quotes stand for double ones. */
    public Result hasJson(String subset) {
        JsonNode wanted = parse(subset.replace('\'', '"'));
        assertThat(cutTo(wanted, json())).as(out).isEqualTo(wanted);
        return this;
    }

    private static JsonNode cutTo(JsonNode shape, JsonNode node) {
        if (shape.isObject() && node.isObject()) {
            var cut = MAPPER.createObjectNode();
            shape.properties().stream()
                    .filter(field -> node.has(field.getKey()))
                    .forEach(field -> cut.set(field.getKey(), cutTo(field.getValue(), node.get(field.getKey()))));
            return cut;
        }
        if (shape.isArray() && node.isArray()) {
            var cut = MAPPER.createArrayNode();
            IntStream.range(0, node.size()).forEach(i -> cut.add(cutTo(shape.path(i), node.get(i))));
            return cut;
        }
        return node;
    }

    private static JsonNode parse(String json) {
        try {
            return MAPPER.readTree(json);
        } catch (IOException error) {
            throw new AssertionError("not JSON: " + json, error);
        }
    }
}
