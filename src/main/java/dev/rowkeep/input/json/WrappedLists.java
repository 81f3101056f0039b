package dev.rowkeep.input.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.rowkeep.input.text.TextSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the lists of objects inside an input's first object, without holding that object in memory. */
final class WrappedLists {
    private static final int MOST_PATHS = 10;
    private static final int DEEPEST = 5;

    private final JsonParser parser;
    private final Predicate<String> isColumn;
    private final List<String> direct = new ArrayList<>();
    private final List<String> nested = new ArrayList<>();
    private final List<String> empty = new ArrayList<>();
    private final List<String> keyed = new ArrayList<>();
    private boolean isRow;

    /** The first field of the object that was scanned last, or null. */
    private @Nullable String firstName;

    private boolean onlyObject = true;

    private WrappedLists(JsonParser parser, Predicate<String> isColumn) {
        this.parser = parser;
        this.isColumn = isColumn;
    }

    /** It stops at the first field that is a column, so for an input of plain rows it reads next to nothing. */
    static WrappedLists in(TextSource source, Predicate<String> isColumn) {
        WrappedLists lists = new WrappedLists(FieldParser.parser(source.read()), isColumn);
        try {
            lists.scan();
        } catch (JsonProcessingException reportedWithTheRows) {
            // What was found before the error still says how to read up to it.
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return lists;
    }

    /** The object's own lists of objects, else deeper ones, else its empty lists. None if the object is a row. */
    List<String> paths() {
        return isRow
                ? List.of()
                : Stream.of(direct, nested, empty)
                        .filter(paths -> !paths.isEmpty())
                        .findFirst()
                        .orElse(List.of());
    }

    /** The objects that look like rows keyed by id, each as in {@code members.*}. They are only ever suggested. */
    List<String> keyedPaths() {
        return isRow ? List.of() : keyed;
    }

    /** The paths to suggest. A list under one id of a keyed object is none. */
    List<String> allPaths() {
        Stream<String> lists = paths().stream()
                .filter(path -> keyed.stream().noneMatch(object -> path.startsWith(object.replace(PathStep.ANY, ""))));
        return Stream.concat(lists, keyedPaths().stream()).toList();
    }

    boolean hasRows() {
        return !direct.isEmpty() || !nested.isEmpty();
    }

    boolean isOnlyObject() {
        return onlyObject;
    }

    private void scan() throws IOException {
        isRow = parser.nextToken() != JsonToken.START_OBJECT || scanObject("", 0);
        if (!allPaths().isEmpty() && parser.nextToken() == JsonToken.START_OBJECT) {
            // Further pages of a reply may follow, or rows after a line of metadata.
            onlyObject = false;
            while (!isRow && parser.nextToken() == JsonToken.FIELD_NAME) {
                isRow = isColumn.test(parser.currentName());
                parser.nextToken();
                parser.skipChildren();
            }
        }
    }

    /** Returns whether the object has a field that is a column. The lists of such an object are values of a row. */
    private boolean scanObject(String prefix, int depth) throws IOException {
        int nestedBefore = nested.size();
        int emptyBefore = empty.size();
        int keyedBefore = keyed.size();
        boolean hasColumn = false;
        String first = null;
        String firstInMembers = null;
        long members = 0;
        long alike = 0;
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            first = members++ == 0 ? name : first;
            hasColumn |= isColumn.test(name);
            if (hasColumn && depth == 0) {
                return true;
            }
            JsonToken value = parser.nextToken();
            if (value == JsonToken.START_ARRAY) {
                scanArray(prefix + name, depth == 0 ? direct : nested);
            } else if (value == JsonToken.START_OBJECT && depth < DEEPEST) {
                scanObject(prefix + name + ".", depth + 1);
                firstInMembers = members == 1 ? firstName : firstInMembers;
                alike += firstName != null && firstName.equals(firstInMembers) ? 1 : 0;
            } else {
                parser.skipChildren();
            }
        }
        if (hasColumn) {
            nested.subList(nestedBefore, nested.size()).clear();
            empty.subList(emptyBefore, empty.size()).clear();
        }
        if (members > 1 && alike == members && keyedBefore < MOST_PATHS) {
            keyed.subList(keyedBefore, keyed.size()).clear();
            keyed.add(prefix + PathStep.ANY);
        }
        firstName = first;
        return hasColumn;
    }

    private void scanArray(String path, List<String> filled) throws IOException {
        JsonToken item = parser.nextToken();
        List<String> paths = item == JsonToken.END_ARRAY ? empty : filled;
        if ((item == JsonToken.END_ARRAY || item == JsonToken.START_OBJECT) && paths.size() < MOST_PATHS) {
            paths.add(path);
        }
        while (item != JsonToken.END_ARRAY) {
            item = parser.skipChildren().nextToken();
        }
    }
}
