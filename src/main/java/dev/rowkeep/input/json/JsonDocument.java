package dev.rowkeep.input.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records.Pass;
import dev.rowkeep.input.text.TextReader;
import dev.rowkeep.input.text.TextSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Streams objects that ignore lines: alone, in arrays, or at a path inside each top-level value. Nothing after a
 * syntax error can be trusted, so one is fatal.
 */
final class JsonDocument implements RecordReader {
    private final TextSource source;
    private final String path;
    private final Pass pass;
    private final ReplyCheck replies;
    private final @Nullable EnclosingFields enclosing;
    private final TextReader text;
    private final JsonParser parser;
    private final FieldParser fields = new FieldParser();

    /** The innermost object or array that was entered on the way to the rows. */
    private @Nullable PathStep entered;

    /** The list of rows that is being read. */
    private @Nullable PathStep list;

    /** What the current rows get from the objects around them. */
    private List<Field> outerFields = List.of();

    private @Nullable JsonToken previous;
    private boolean foundHere;
    private boolean foundEver;

    /** @param path names joined by dots; empty for the top level */
    JsonDocument(TextSource source, String path, Pass pass, ReplyCheck replies, @Nullable EnclosingFields enclosing) {
        this.source = source;
        this.path = path;
        this.pass = pass;
        this.replies = replies;
        this.enclosing = enclosing;
        text = source.read();
        parser = FieldParser.parser(text);
    }

    @Override
    public @Nullable InputRecord next() {
        try {
            InputRecord record = null;
            while (record == null && parser.nextToken() != null) {
                record = take(parser.currentToken());
                previous = parser.currentToken();
            }
            return record;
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

    /** The record that this token starts, if any. */
    private @Nullable InputRecord take(JsonToken token) throws IOException {
        boolean endsEmpty = token.isStructEnd() && requireNonNull(previous).isStructStart();
        if (list != null) {
            PathStep rows = list;
            if (token != JsonToken.END_ARRAY) {
                return readRow(rows, true);
            }
            list = null;
            return endsEmpty ? withoutRows(rows) : null;
        }
        if (token.isStructEnd()) {
            return leave(requireNonNull(entered), endsEmpty);
        }
        return token == JsonToken.FIELD_NAME ? null : visit(token);
    }

    /** Enters, skips or reads the value that starts here. */
    private @Nullable InputRecord visit(JsonToken token) throws IOException {
        foundHere &= entered != null;
        PathStep step = PathStep.to(parser, entered, path);
        if (step == null) {
            replies.skip(parser);
        } else if (token == JsonToken.VALUE_NULL && !path.isEmpty() && standsForList(step)) {
            markFound();
            replies.seeNull(line());
            return withoutRows(step);
        } else if (step.rest().isEmpty()) {
            markFound();
            outerFields = enclosing == null ? List.of() : enclosing.of(step);
            list = token == JsonToken.START_ARRAY ? step : null;
            return list == null ? readRow(step, false) : null;
        } else if (token.isStructStart()) {
            entered = step;
            replies.enter();
        } else {
            requirePathAtTopLevel();
        }
        return null;
    }

    private static boolean standsForList(PathStep step) {
        return step.rest().isEmpty() || step.rest().equals(PathStep.ANY);
    }

    /** An empty list on the way, as in a last page with no edges under edges.node, means that there are no rows. */
    private @Nullable InputRecord leave(PathStep step, boolean isEmpty) throws IOException {
        boolean isEmptyList =
                isEmpty && (step.takesAny() || (!step.isObject() && step.outer() != null && !step.takesIndex()));
        if (isEmptyList) {
            markFound();
        }
        entered = step.outer();
        replies.leave(step);
        requirePathAtTopLevel();
        return isEmptyList ? withoutRows(step) : null;
    }

    private void markFound() {
        foundHere = true;
        foundEver = true;
        replies.seeList();
    }

    /** A page without the list is usually a server's error message, and must not pass for a page without rows. */
    private void requirePathAtTopLevel() {
        if (foundHere || entered != null) {
            return;
        }
        if (foundEver) {
            throw Failure.input(
                    place() + ": this value has no " + path + ", unlike those before it",
                    "Check that the input is complete.");
        }
        List<String> lists = WrappedLists.in(source, name -> false).allPaths();
        throw Failure.usage(
                "--path names " + path + ", which " + source.name() + " does not have",
                Suggestions.advise(path, lists, "lists of objects"));
    }

    private @Nullable InputRecord withoutRows(PathStep emptyList) throws IOException {
        List<Field> parent = pass == Pass.PARENTS && enclosing != null ? enclosing.of(emptyList) : List.of();
        return parent.isEmpty() ? null : new InputRecord(line(), parent, null, "");
    }

    private InputRecord readRow(PathStep step, boolean isItem) throws IOException {
        long line = line();
        if (pass != Pass.ROWS_WITH_ORIGINALS) {
            return withOuterFields(fields.readObject(parser, line, ""));
        }
        String row = JsonText.copy(parser);
        String original = enclosing == null ? row : enclosing.wrap(step, isItem ? "[" + row + "]" : row);
        try (JsonParser copy = FieldParser.FACTORY.createParser(row)) {
            copy.nextToken();
            return withOuterFields(fields.readObject(copy, line, original));
        }
    }

    /** A row's own field comes first, since some exports have one called $key. */
    private InputRecord withOuterFields(InputRecord row) {
        if (outerFields.isEmpty() || row.parseError() != null) {
            return row;
        }
        List<Field> all = new ArrayList<>(outerFields);
        for (Field own : row.fields()) {
            if (own.name().startsWith("$")) {
                all.removeIf(outer -> outer.name().equals(own.name()));
            }
            all.add(own);
        }
        return new InputRecord(row.line(), all, null, row.original());
    }

    private long line() {
        return parser.currentTokenLocation().getLineNr();
    }

    private Place place() {
        return new Place(source.name(), parser.currentLocation().getLineNr());
    }
}
