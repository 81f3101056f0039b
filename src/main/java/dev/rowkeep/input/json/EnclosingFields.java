package dev.rowkeep.input.json;

import static dev.rowkeep.input.column.ColumnRules.KEY;
import static dev.rowkeep.input.column.ColumnRules.UP;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.text.TextSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds what {@code --map} or an expression wants from outside a row: {@code ../id} in the object that encloses its list, and {@code $key}.
 *
 * <p>Such a field may stand after the list. So that no list is held in memory, each enclosing object is read by a further
 * parser, which runs ahead of the rows.
 */
final class EnclosingFields {
    private final TextSource source;
    private final List<String> names;
    private final NameIndex index;

    /** By the prefix and the depth of the objects that they read. */
    private final Map<String, ObjectReader> readers = new HashMap<>();

    EnclosingFields(TextSource source, ColumnRules rules) {
        this.source = source;
        names = rules.wantedFields();
        index = NameIndex.of(names);
    }

    static boolean leadsUp(String name) {
        return name.startsWith(UP);
    }

    /** The fields for the rows at this step. The step may also be an empty list before the end of the path. */
    List<Field> of(PathStep step) throws IOException {
        List<Field> fields = new ArrayList<>();
        if (!PathStep.hasWildcard(step.rest())) {
            addKey("", step, fields);
        }
        String prefix = UP.repeat(step.countObjectsInside());
        for (PathStep outer = step.outer(); outer != null; outer = outer.outer()) {
            if (outer.isObject() && !outer.isKeyedList()) {
                prefix += UP;
                addKey(prefix, outer, fields);
                fields.addAll(readerAt(prefix, outer).fields);
            }
        }
        return fields;
    }

    /** A whole reply in which the same options find the value, and the same fields around it. */
    String wrap(PathStep step, String value) throws IOException {
        String json = value;
        String prefix = "";
        for (PathStep inner = step; inner.outer() != null; inner = inner.outer()) {
            PathStep outer = inner.outer();
            if (outer.isObject()) {
                String members = "";
                if (!outer.isKeyedList()) {
                    prefix += UP;
                    members = readerAt(prefix, outer).membersAsJson.toString();
                }
                json = "{" + members + JsonText.quote(requireNonNull(inner.name())) + ":" + json + "}";
            } else {
                json = "[" + "null,".repeat(outer.takesIndex() ? inner.index() : 0) + json + "]";
            }
        }
        return json;
    }

    private void addKey(String prefix, PathStep step, List<Field> fields) {
        if (step.key() != null && index.find(prefix + KEY).isPresent()) {
            fields.add(new Field(prefix + KEY, Field.Kind.STRING, step.key()));
        }
    }

    private ObjectReader readerAt(String prefix, PathStep object) throws IOException {
        ObjectReader reader = readers.computeIfAbsent(prefix + object.depth(), first -> new ObjectReader(prefix));
        reader.moveTo(object);
        return reader;
    }

    /** Reads the wanted fields of objects that come one after the other at the same depth. */
    private final class ObjectReader {
        private final String prefix;

        /** Without the prefix, and as {@link NameIndex#words} gives them. */
        private final List<String> wanted;

        private final List<Field> fields = new ArrayList<>();
        private final StringBuilder membersAsJson = new StringBuilder();
        private final JsonParser parser = FieldParser.parser(source.read());
        private @Nullable PathStep current;

        ObjectReader(String prefix) {
            this.prefix = prefix;
            wanted = names.stream()
                    .filter(name -> name.startsWith(prefix) && !leadsUp(name.substring(prefix.length())))
                    .map(name -> NameIndex.words(name.substring(prefix.length())))
                    .toList();
        }

        void moveTo(PathStep object) throws IOException {
            if (wanted.isEmpty() || object.equals(current)) {
                return;
            }
            current = object;
            fields.clear();
            membersAsJson.setLength(0);
            try {
                enter(object);
                readMembers();
            } catch (JsonProcessingException error) {
                throw JsonErrors.explain(error, place());
            }
        }

        private void enter(PathStep object) throws IOException {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isStructStart()) {
                    JsonStreamContext entered = parser.getParsingContext();
                    if (!leadsTo(entered, object)) {
                        parser.skipChildren();
                    } else if (entered.getNestingDepth() == object.depth()) {
                        return;
                    }
                }
            }
        }

        private boolean leadsTo(JsonStreamContext entered, @Nullable PathStep step) {
            if (step == null) {
                return true;
            }
            return step.depth() > entered.getNestingDepth()
                    ? leadsTo(entered, step.outer())
                    : entered.getParent().getCurrentIndex() == step.index()
                            && leadsTo(entered.getParent(), step.outer());
        }

        private void readMembers() throws IOException {
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                if (isWanted(name)) {
                    String member = JsonText.quote(name) + ":" + JsonText.copy(parser);
                    membersAsJson.append(member).append(',');
                    add(members("{" + member + "}").get(0), name);
                } else {
                    parser.skipChildren();
                }
            }
        }

        private void add(Field field, String path) {
            if (index.find(prefix + path).isPresent()) {
                fields.add(new Field(prefix + path, field.kind(), field.text()));
            }
            String inside = NameIndex.words(path + ".");
            List<String> below =
                    wanted.stream().filter(name -> name.startsWith(inside)).toList();
            if (field.kind() == Field.Kind.NULL) {
                below.forEach(name -> fields.add(new Field(prefix + name, field.kind(), field.text())));
            } else if (!below.isEmpty() && (field.kind() == Field.Kind.OBJECT || field.kind() == Field.Kind.ARRAY)) {
                List<Field> members = members(field.text());
                for (int i = 0; i < members.size(); i++) {
                    Field member = members.get(i);
                    add(member, path + "." + (field.kind() == Field.Kind.ARRAY ? i : member.name()));
                }
            }
        }

        /** A fault here would spoil every row of the list, so it ends the run. */
        private List<Field> members(String json) {
            InputRecord record = FieldParser.parseNested(json, 0);
            if (record.parseError() != null) {
                throw Failure.input(place() + ": " + record.parseError(), "Correct it there.");
            }
            return record.fields();
        }

        private boolean isWanted(String member) {
            String words = NameIndex.words(member);
            return wanted.stream().anyMatch(name -> name.equals(words) || name.startsWith(words + "."));
        }

        private Place place() {
            return new Place(source.name(), parser.currentLocation().getLineNr());
        }
    }
}
