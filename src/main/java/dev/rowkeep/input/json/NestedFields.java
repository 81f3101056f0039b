package dev.rowkeep.input.json;

import static java.util.stream.Collectors.toCollection;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.cell.StoredValues;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.schema.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lifts values out of nested objects: those that {@code --map} names by a path, and all under {@code --flatten}. */
final class NestedFields {
    /** Each level is parsed again from its parent's text, so what lies deeper stays JSON text. */
    private static final int DEEPEST = 20;

    private final TableHints hints;
    private final boolean flatten;
    private final Set<String> mapSources;
    private final Map<String, Role> roles = new HashMap<>();

    /** The names that a flattened field may have: the columns, what --map expects, and the columns yet to be made. */
    private final Set<String> flatNames = new LinkedHashSet<>();

    private final Set<String> columnsOfObjects = new HashSet<>();

    private Predicate<String> isColumn;

    /**
     * What the options and the columns say about the field at one path.
     *
     * @param isTaken whether --map sends one of its members to the column that has its own name
     * @param mappedBelow the sources of --map that lie inside it
     * @param flattenedBelow the names that its members may be flattened to
     */
    private record Role(
            boolean isMapped,
            boolean isColumn,
            boolean isTaken,
            List<String> mappedBelow,
            List<String> flattenedBelow) {}

    NestedFields(TableHints hints, boolean flatten) {
        this.hints = hints;
        this.flatten = flatten;
        mapSources = hints.columnRules().mapSources();
        isColumn = hints.recognizer(List.of());
        if (flatten) {
            hints.columns().forEach(column -> flatNames.add(column.name()));
            flatNames.addAll(mapSources);
            findColumnsOfObjects();
        }
    }

    /** Whether something inside the top-level field of this name may go to a column. */
    boolean leadsToColumn(String name) {
        Role role = role(name, name);
        return !role.mappedBelow().isEmpty() || !role.flattenedBelow().isEmpty();
    }

    /** Finds the columns that flattening will make, so that a null in place of an object makes none of its own. */
    void learnNames(RecordReader records) {
        Set<String> names = new HashSet<>();
        for (InputRecord record = records.next();
                record != null && names.size() <= Limits.COLUMNS;
                record = records.next()) {
            learnNames(record, "", 0, names);
        }
        isColumn = hints.recognizer(List.copyOf(names));
        roles.clear();
    }

    RecordReader expanding(RecordReader records) {
        if (!flatten
                && mapSources.stream().noneMatch(source -> source.contains(".") && !EnclosingFields.leadsUp(source))) {
            return records;
        }
        return records.changing(record -> new Expansion(record).result());
    }

    private void learnNames(InputRecord object, String prefix, int depth, Set<String> names) {
        for (Field field : object.fields()) {
            String name = prefix + field.name();
            if (field.kind() == Field.Kind.OBJECT && depth < DEEPEST) {
                learnNames(JsonReader.members(field, object.line()), name + "_", depth + 1, names);
            } else if (field.kind() != Field.Kind.NULL && names.add(name) && depth > 0) {
                flatNames.add(name);
            }
        }
    }

    private Role role(String path, String name) {
        if (roles.size() > 2 * Limits.COLUMNS) {
            roles.clear();
        }
        return roles.computeIfAbsent(
                path,
                unused -> new Role(
                        hints.columnRules().findMapSource(path).isPresent(),
                        isColumn.test(name),
                        startingWith(path + ".", mapSources).stream()
                                .anyMatch(source -> columnOf(source).equals(NameIndex.words(name))),
                        startingWith(path + ".", mapSources),
                        startingWith(name + "_", flatNames)));
    }

    private String columnOf(String name) {
        return NameIndex.words(hints.columnRules().renamed(name));
    }

    /** Finds the columns that an object's null has made before its members were known, as ship beside ship_city. */
    private void findColumnsOfObjects() {
        for (Column column : hints.columns()) {
            List<String> members = startingWith(column.name() + "_", flatNames);
            // A column that an import has made has neither a constraint nor a default.
            boolean mayBeMade = List.of("", "TEXT", "ANY").contains(column.declaredType())
                    && hints.columns().stream()
                            .noneMatch(other ->
                                    members.contains(other.name()) && (other.notNull() || other.defaultSql() != null));
            if (mayBeMade && !members.isEmpty() && StoredValues.holdsOnlyObjects(hints.target(), column)) {
                columnsOfObjects.add(NameIndex.words(column.name()));
            }
        }
    }

    private static List<String> startingWith(String prefix, Set<String> names) {
        String start = NameIndex.words(prefix);
        return names.stream()
                .filter(name -> NameIndex.words(name).startsWith(start))
                .toList();
    }

    /** The fields that one record turns into. */
    private final class Expansion {
        private final InputRecord record;
        private final List<Field> fields = new ArrayList<>();
        private final List<String> cleared = new ArrayList<>();
        private @Nullable String parseError;

        Expansion(InputRecord record) {
            this.record = record;
        }

        InputRecord result() {
            for (Field field : record.fields()) {
                add(field, field.name(), field.name(), 0, false);
            }
            if (parseError != null) {
                return InputRecord.malformed(record.line(), parseError, record.original());
            }
            if (!cleared.isEmpty()) {
                Set<String> given =
                        fields.stream().map(field -> columnOf(field.name())).collect(toCollection(HashSet::new));
                cleared.stream()
                        .filter(name -> given.add(columnOf(name)))
                        .forEach(name -> fields.add(new Field(name, Field.Kind.NULL, "null")));
            }
            return new InputRecord(record.line(), fields, null, record.original());
        }

        /**
         * @param path the field's place, as --map spells it
         * @param name what it is called if --map does not name it
         * @param parentKept whether a field around it goes to a column whole, so that only --map still wants this one
         */
        private void add(Field field, String path, String name, int depth, boolean parentKept) {
            Role role = role(path, name);
            boolean splits = !parentKept && !role.isMapped() && depth < DEEPEST && splits(field, role);
            boolean isTaken = role.isTaken()
                    && (field.kind() == Field.Kind.OBJECT
                            || field.kind() == Field.Kind.ARRAY
                            || field.kind() == Field.Kind.NULL);
            if (role.isMapped() || !(parentKept || splits || isTaken)) {
                fields.add(new Field(role.isMapped() ? path : name, field.kind(), field.text()));
            }
            if (field.kind() == Field.Kind.NULL) {
                cleared.addAll(role.mappedBelow());
                boolean isObject = splits || isTaken || columnsOfObjects.contains(NameIndex.words(name));
                cleared.addAll(isObject && !parentKept ? role.flattenedBelow() : List.of());
            } else if ((field.kind() == Field.Kind.OBJECT || field.kind() == Field.Kind.ARRAY)
                    && (splits || !role.mappedBelow().isEmpty())) {
                InputRecord members = JsonReader.members(field, record.line());
                parseError = members.parseError() == null
                        ? parseError
                        : "in " + Place.excerpt(path) + ", " + members.parseError();
                for (int i = 0; i < members.fields().size(); i++) {
                    Field member = members.fields().get(i);
                    String step = field.kind() == Field.Kind.ARRAY ? String.valueOf(i) : member.name();
                    add(member, path + "." + step, name + (flatten ? "_" : ".") + step, depth + 1, !splits);
                }
            }
        }

        /** Whether the field gives way to its members. One that has a column of its own stays whole. */
        private boolean splits(Field field, Role role) {
            boolean forMap = role.isTaken()
                    ? flatten
                    : !role.mappedBelow().isEmpty() && !role.isColumn() && (flatten || !hints.createsColumns());
            return switch (field.kind()) {
                case OBJECT ->
                    forMap
                            || (flatten
                                    && (!role.isColumn()
                                            || !role.flattenedBelow().isEmpty()));
                case NULL ->
                    forMap || (!role.isColumn() && !role.flattenedBelow().isEmpty());
                default -> false;
            };
        }
    }
}
