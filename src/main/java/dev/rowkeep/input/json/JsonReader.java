package dev.rowkeep.input.json;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.TextSource;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the objects of a JSON input as they stand: one object, an array of them, or JSON Lines. */
public final class JsonReader {
    private static final Pattern PLAIN_START =
            Pattern.compile("\\[?\\s*\\{\\s*(\"[^\"]*\"\\s*:.*)?|\\[|\\[\\s*]|\\{\\s*}", Pattern.DOTALL);

    /** Not the header {@code [id],[name]}. */
    private static final Pattern POSSIBLE_START =
            Pattern.compile("\\{|\\[\\s*([\\[\\]{\"'/\\d-]|(true|false|null|NaN)\\b|$)");

    private JsonReader() {}

    /** Whether the source holds nothing but white space. */
    public static boolean isEmpty(TextSource source) {
        return JsonShape.start(source).isEmpty();
    }

    /** Whether the source begins as only JSON does. */
    public static boolean isPlainlyJson(TextSource source) {
        return PLAIN_START.matcher(JsonShape.start(source)).matches();
    }

    /** Whether the source is empty, or may be JSON, if perhaps broken. */
    public static boolean mayBeJson(TextSource source) {
        String start = JsonShape.start(source);
        return start.isEmpty()
                || POSSIBLE_START.matcher(start).lookingAt()
                || JsonShape.hasObjectLine(new Lines(source));
    }

    /** The {@code --path} of the rows, if the source is one object that holds one list of them. */
    public static Optional<String> findWrappedRows(TextSource source) {
        if (!isPlainlyJson(source)) {
            return Optional.empty();
        }
        WrappedLists lists = WrappedLists.in(source, name -> false);
        boolean hasRows = lists.hasRows() || !lists.keyedPaths().isEmpty();
        return lists.isOnlyObject() && hasRows && lists.allPaths().size() == 1
                ? Optional.of(lists.allPaths().get(0))
                : Optional.empty();
    }

    /** Starts a pass over the source. Fails if it is empty or plainly no JSON. */
    public static RecordReader open(TextSource source) {
        return open(source, JsonShape.of(source), Records.Pass.ROWS);
    }

    /** The members of an OBJECT or the items of an ARRAY, as a record on the given line. */
    public static InputRecord members(Field field, long line) {
        return FieldParser.parseNested(field.text(), line);
    }

    static RecordReader open(TextSource source, JsonShape shape, Records.Pass pass) {
        return switch (shape) {
            case LINES -> new JsonLines(new Lines(source), pass == Records.Pass.ROWS_WITH_ORIGINALS);
            case ARRAY, OBJECTS ->
                new JsonDocument(source, "", pass, new ReplyCheck(source.name(), "", false, null), null);
            case EMPTY -> throw source.empty();
        };
    }
}
