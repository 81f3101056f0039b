package dev.rowkeep.input.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.text.TextReader;
import dev.rowkeep.input.text.TextSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Streams objects that ignore lines: alone, in arrays, or at a path inside each top-level value. Nothing after a
 * syntax error can be trusted, so one is fatal.
 */
final class JsonDocument implements RecordReader {
    private final TextSource source;
    private final String path;
    private final TextReader text;
    private final JsonParser parser;
    private final FieldParser fields = new FieldParser();
    private final boolean keepOriginals;

    /** For each object or array that was entered on the way to the rows, the part of the path that lies inside it. */
    private final Deque<String> entered = new ArrayDeque<>();

    private boolean inList;
    private boolean foundHere;
    private boolean foundEver;

    /** @param path names joined by dots; empty for the top level */
    JsonDocument(TextSource source, String path, boolean keepOriginals) {
        this.source = source;
        this.path = path;
        this.keepOriginals = keepOriginals;
        text = source.read();
        parser = FieldParser.parser(text);
    }

    @Override
    public @Nullable InputRecord next() {
        try {
            return advanceToRow() ? read(parser.currentTokenLocation().getLineNr()) : null;
        } catch (JsonProcessingException error) {
            throw JsonErrors.explain(error, place());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    @Override
    public boolean arrivesSoon() {
        return text.arrivesSoon();
    }

    @Override
    public double fractionRead() {
        return text.fractionRead();
    }

    private boolean advanceToRow() throws IOException {
        JsonToken previous = null;
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (inList) {
                inList = token != JsonToken.END_ARRAY;
                if (inList) {
                    return true;
                }
            } else if (token.isStructEnd()) {
                leave(previous == JsonToken.START_ARRAY);
            } else if (token != JsonToken.FIELD_NAME && visit(token)) {
                return true;
            }
            previous = token;
        }
        return false;
    }

    /** Enters or skips the value that starts here. Returns true if it is a row. */
    private boolean visit(JsonToken token) throws IOException {
        foundHere &= !entered.isEmpty();
        String rest = entered.isEmpty() ? path : restOfPath(entered.element(), token);
        if (rest == null) {
            parser.skipChildren();
        } else if (rest.isEmpty()) {
            foundHere = true;
            foundEver = true;
            inList = token == JsonToken.START_ARRAY;
            // Some servers send null for an empty list.
            return !inList && (token != JsonToken.VALUE_NULL || path.isEmpty());
        } else if (token.isStructStart()) {
            entered.push(rest);
        } else {
            requirePathAtTopLevel();
        }
        return false;
    }

    /** An empty list on the way, as in a last page with no edges under edges.node, means that there are no rows. */
    private void leave(boolean isEmptyArray) {
        String rest = entered.pop();
        if (isEmptyArray && !entered.isEmpty() && !startsWithIndex(rest)) {
            foundHere = true;
            foundEver = true;
        }
        requirePathAtTopLevel();
    }

    private static boolean startsWithIndex(String path) {
        return path.matches("\\d+(\\..*)?");
    }

    /** What is left of a path inside this value; null if the path does not lead through it. */
    private @Nullable String restOfPath(String outer, JsonToken token) {
        JsonStreamContext parent =
                token.isStructStart() ? parser.getParsingContext().getParent() : parser.getParsingContext();
        if (parent.inArray() && !startsWithIndex(outer)) {
            return outer; // Without an index, the path leads through every item.
        }
        String name = parent.inArray() ? String.valueOf(parent.getCurrentIndex()) : parent.getCurrentName();
        if (outer.equals(name)) {
            return "";
        }
        return outer.startsWith(name + ".") ? outer.substring(name.length() + 1) : null;
    }

    /** A page without the list is usually a server's error message, and must not pass for a page without rows. */
    private void requirePathAtTopLevel() {
        if (foundHere || !entered.isEmpty()) {
            return;
        }
        if (foundEver) {
            throw Failure.input(
                    place() + ": this value has no " + path + ", unlike those before it",
                    "Check that the input is complete.");
        }
        List<String> lists = WrappedLists.in(source, name -> false).paths();
        throw Failure.usage(
                "--path names " + path + ", which " + source.name() + " does not have",
                Suggestions.advise(path, lists, "lists of objects"));
    }

    private Place place() {
        return new Place(source.name(), parser.currentLocation().getLineNr());
    }

    private InputRecord read(long line) throws IOException {
        if (!keepOriginals) {
            return fields.readObject(parser, line, "");
        }
        String original = JsonText.copy(parser);
        try (JsonParser copy = FieldParser.FACTORY.createParser(original)) {
            copy.nextToken();
            return fields.readObject(copy, line, original);
        }
    }
}
