package dev.rowkeep.apply;

import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.json.JsonReader;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Reason;
import dev.rowkeep.write.model.RowConflict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one JSON object as an operation. A field that would have no effect is refused, since it is probably a mistake. */
final class OperationParser {
    private static final String SEE_HELP = "`rowkeep apply --help` shows the form of each operation.";
    private static final List<Operation.Kind> KINDS = List.of(Operation.Kind.values());
    private static final List<String> WORDS =
            KINDS.stream().map(Operation.Kind::word).toList();

    private final long line;
    private final Map<String, Field> fields = new HashMap<>();

    private OperationParser(InputRecord object) {
        this.line = object.line();
        for (Field field : object.fields()) {
            if (field.kind() != Field.Kind.NULL) {
                fields.put(field.name(), field);
            }
        }
    }

    static Operation parse(InputRecord object) throws RowConflict {
        return new OperationParser(requireParsed(object)).operation();
    }

    private Operation operation() throws RowConflict {
        Operation.Kind kind = kind();
        checkFields(kind);
        Operation operation = new Operation(
                line,
                kind,
                text(required("table")),
                key(),
                values("values"),
                values("where"),
                refs(),
                fields.containsKey("as") ? text(required("as")) : null,
                expect(kind),
                isTemporary());
        for (String column : operation.refs().keySet()) {
            if ((kind.writesValues() ? operation.values() : operation.where()).containsKey(column)) {
                throw malformed(column + " has both a value and a ref");
            }
        }
        return operation;
    }

    private Operation.Kind kind() throws RowConflict {
        String word = text(required("op"));
        if (!WORDS.contains(word)) {
            throw new RowConflict(
                    Reason.MALFORMED, "unknown op " + Place.excerpt(word), Suggestions.advise(word, WORDS, "ops"));
        }
        return KINDS.get(WORDS.indexOf(word));
    }

    private void checkFields(Operation.Kind kind) throws RowConflict {
        for (String name : fields.keySet()) {
            if (!kind.fields().contains(name)) {
                throw new RowConflict(
                        Reason.MALFORMED,
                        kind.word() + " takes no field " + Place.excerpt(name),
                        Suggestions.advise(name, kind.fields(), "fields of " + kind.word()));
            }
        }
        boolean hasRefs = !members("refs").isEmpty();
        boolean changesMatches = kind == Operation.Kind.UPDATE || (kind == Operation.Kind.DELETE && !hasRefs);
        if (changesMatches && !fields.containsKey("where")) {
            throw new RowConflict(
                    Reason.MALFORMED, kind.word() + " needs \"where\"", "For every row, give \"where\": {}.");
        }
        if (kind.writesValues() && !hasRefs) {
            required("values");
        }
    }

    private List<String> key() throws RowConflict {
        Field key = fields.get("key");
        if (key == null) {
            return List.of();
        }
        List<String> columns = new ArrayList<>();
        for (Field column : key.kind() == Field.Kind.ARRAY
                ? requireParsed(JsonReader.members(key, line)).fields()
                : List.of(key)) {
            if (column.kind() != Field.Kind.STRING) {
                throw malformed("\"key\" must be a list of column names");
            }
            columns.add(column.text());
        }
        return columns;
    }

    private Map<String, Value> values(String name) throws RowConflict {
        Map<String, Value> values = new LinkedHashMap<>();
        for (Field member : members(name)) {
            values.put(
                    member.name(),
                    member.findValue()
                            .orElseThrow(() -> new RowConflict(
                                    Reason.TYPE,
                                    member.name() + ": SQLite cannot hold the number " + Place.excerpt(member.text()),
                                    "To keep its digits, give it as a string.")));
        }
        return values;
    }

    private Map<String, String> refs() throws RowConflict {
        Map<String, String> refs = new LinkedHashMap<>();
        for (Field member : members("refs")) {
            refs.put(member.name(), text(member));
        }
        return refs;
    }

    /** A name stands for one row, so naming the matches of a {@code where} expects one. */
    private @Nullable Long expect(Operation.Kind kind) throws RowConflict {
        boolean namesMatch = fields.containsKey("as") && kind.fields().contains("where");
        Field expect = fields.get("expect");
        if (expect == null) {
            return namesMatch ? Long.valueOf(1) : null;
        }
        if (expect.kind() != Field.Kind.NUMBER
                || !(expect.findValue().orElse(Value.NULL) instanceof Value.Int count)
                || count.value() < 0) {
            throw malformed("\"expect\" must be a number of rows");
        }
        if (namesMatch && count.value() != 1) {
            throw malformed("\"as\" names one row, so \"expect\" must be 1");
        }
        return count.value();
    }

    private boolean isTemporary() throws RowConflict {
        Field flag = fields.get("temporary");
        if (flag != null && flag.kind() != Field.Kind.TRUE && flag.kind() != Field.Kind.FALSE) {
            throw malformed("\"temporary\" must be true or false");
        }
        return flag != null && flag.kind() == Field.Kind.TRUE;
    }

    private List<Field> members(String name) throws RowConflict {
        Field object = fields.get(name);
        if (object == null) {
            return List.of();
        }
        if (object.kind() != Field.Kind.OBJECT) {
            throw malformed("\"" + name + "\" must be an object with a field for each column");
        }
        return requireParsed(JsonReader.members(object, line)).fields();
    }

    private Field required(String name) throws RowConflict {
        Field field = fields.get(name);
        if (field == null) {
            throw malformed("the operation has no \"" + name + "\"");
        }
        return field;
    }

    private static String text(Field field) throws RowConflict {
        if (field.kind() != Field.Kind.STRING) {
            throw malformed(Place.excerpt(field.name()) + " must be a string");
        }
        return field.text();
    }

    private static InputRecord requireParsed(InputRecord object) throws RowConflict {
        if (object.parseError() != null) {
            throw malformed(object.parseError());
        }
        return object;
    }

    private static RowConflict malformed(String message) {
        return new RowConflict(Reason.MALFORMED, message, SEE_HELP);
    }
}
