package dev.rowkeep.input.column;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.cell.StorageForm;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** How the user wants the input's columns treated: {@code --map}, {@code --extra-columns}, {@code --type} and {@code --as}. */
public final class ColumnRules {
    /** Begins the name of a field of the JSON object that encloses a row's list. */
    public static final String UP = "../";

    /** Stands for a row's name in a JSON object that is keyed by id. */
    public static final String KEY = "$key";

    private final Map<String, String> renames;
    private final NameIndex mapSources;
    private final Extra extra;
    private final Map<String, TypeName> types;
    private final Map<String, StorageForm> forms;
    /** A column by the name of the field that {@code --compute} makes for it. */
    private final Map<String, String> computed = new LinkedHashMap<>();
    /** The names that expressions read. */
    private final List<String> read = new ArrayList<>();

    private final List<String> dropped = new ArrayList<>();

    /** What happens to a column that the table lacks. */
    public enum Extra {
        FAIL,
        IGNORE,
        ADD
    }

    /** @param renames a column's name by its name in the input; the other maps are by column */
    public ColumnRules(Map<String, String> renames, Extra extra, Map<String, String> types, Map<String, String> forms) {
        this.renames = renames;
        this.extra = extra;
        mapSources = NameIndex.of(renames.keySet());
        this.types = new LinkedHashMap<>();
        types.forEach((column, type) ->
                this.types.put(column, TypeName.parse(type, ShellCommand.option("--type", column + "=" + type))));
        this.forms = new LinkedHashMap<>();
        forms.forEach((column, form) ->
                this.forms.put(column, StorageForm.parse(form, ShellCommand.option("--as", column + "=" + form))));
    }

    /** These rules for records that {@code --compute}, {@code --filter} and {@code --drop} have shaped. */
    public ColumnRules withShape(
            Collection<String> computedColumns, List<String> readNames, List<String> droppedNames) {
        ColumnRules shaped = new ColumnRules(renames, extra, Map.of(), Map.of());
        shaped.types.putAll(types);
        shaped.forms.putAll(forms);
        computedColumns.forEach(column -> shaped.computed.put(computedField(column), column));
        shaped.read.addAll(readNames);
        shaped.dropped.addAll(droppedNames);
        // The expression gets the converted field, so its result must not be converted again.
        NameIndex results = NameIndex.of(computedColumns);
        shaped.forms
                .keySet()
                .removeIf(typed ->
                        shaped.isRead(typed) && results.find(renamed(typed)).isPresent());
        return shaped;
    }

    /** The name of a computed field. It is not the column's, since {@code --map} may give that to another column. */
    public static String computedField(String column) {
        return ShellCommand.option("--compute", column);
    }

    /** What {@code --as} says of an input's field, by its own name or its column's. */
    public Optional<StorageForm> findFormOfField(String inputName) {
        return findOfField(forms, inputName);
    }

    /** The same for {@code --type}. */
    public Optional<String> findTypeOfField(String inputName) {
        return findOfField(types, inputName).map(TypeName::withoutConstraints);
    }

    public Extra extra() {
        return extra;
    }

    /** The input's names that {@code --map} renames. */
    public Set<String> mapSources() {
        return renames.keySet();
    }

    /** The names that {@code --map} renames or an expression reads. Only these are fetched from outside a row of JSON. */
    public List<String> wantedFields() {
        return Stream.concat(renames.keySet().stream(), read.stream())
                .distinct()
                .toList();
    }

    public Optional<String> findMapSource(String inputName) {
        return renames.isEmpty() ? Optional.empty() : mapSources.find(inputName);
    }

    /** The name of the column that an input's name stands for. */
    public String renamed(String inputName) {
        return findMapSource(inputName).map(renames::get).orElse(computed.getOrDefault(inputName, inputName));
    }

    /** The one among these columns that an input's name leads to. */
    public Optional<String> findColumn(String inputName, List<String> columnNames) {
        return NameIndex.of(columnNames).find(renamed(inputName));
    }

    /** Tells the names that lead to one of these columns, or that an option expects. */
    public Predicate<String> recognizer(List<String> columnNames) {
        NameIndex known = NameIndex.of(Stream.concat(columnNames.stream(), renames.keySet().stream())
                .distinct()
                .toList());
        NameIndex shaping = NameIndex.of(
                Stream.concat(read.stream(), dropped.stream()).distinct().toList());
        return name -> known.find(name).isPresent() || shaping.find(name).isPresent();
    }

    /** The columns that {@code --type} or {@code --as} names. */
    public List<String> namedColumns() {
        return Stream.concat(types.keySet().stream(), forms.keySet().stream()).toList();
    }

    /** The forms of {@code --as}, by these columns' own names. Fails if the option names another. */
    public Map<String, StorageForm> forms(List<String> columnNames) {
        return byColumn(forms, columnNames, "--as");
    }

    /** The same for the types of {@code --type}. */
    Map<String, TypeName> types(List<String> columnNames) {
        return byColumn(types, columnNames, "--type");
    }

    /** Warns of each {@code --type} that has no effect, because its column has another type or is not made. */
    public void warnOfIgnoredTypes(Table table, List<String> createdColumns, Notices notices) {
        types.forEach((typed, type) -> {
            if (isRead(typed)) {
                return;
            }
            Column column = findNamedColumn(typed, table.columnNames())
                    .map(table::column)
                    .orElse(null);
            String option = ShellCommand.option("--type", typed + "=" + type.text());
            if (column == null) {
                notices.warn(
                        Warning.OPTION_UNUSED,
                        option + " has no effect: " + table.name() + " has no such column, and none is added");
            } else if (!createdColumns.contains(column.name()) && !type.isSameAs(column.declaredType())) {
                notices.warn(
                        Warning.OPTION_UNUSED,
                        option + " has no effect: the column exists"
                                + (column.declaredType().isEmpty() ? " without a type" : " as " + column.declaredType())
                                + ". To say how its values are stored, use --as");
            }
        });
    }

    Collection<String> mapTargets() {
        return Stream.concat(renames.values().stream().filter(target -> !isRead(target)), computed.values().stream())
                .toList();
    }

    /** Whether an expression reads the field that an option calls so, by the input's name or the column's. */
    private boolean isRead(String typed) {
        NameIndex field = NameIndex.of(List.of(renamed(typed)));
        return read.stream().anyMatch(name -> field.find(renamed(name)).isPresent());
    }

    private <T> Optional<T> findOfField(Map<String, T> settings, String inputName) {
        NameIndex named = NameIndex.of(settings.keySet());
        return named.find(inputName).or(() -> named.find(renamed(inputName))).map(settings::get);
    }

    private <T> Map<String, T> byColumn(Map<String, T> settings, List<String> columnNames, String option) {
        Map<String, T> resolved = new LinkedHashMap<>();
        settings.forEach((typed, setting) -> {
            if (isRead(typed) && findNamedColumn(typed, columnNames).isEmpty()) {
                return;
            }
            String column = findNamedColumn(typed, columnNames)
                    .orElseThrow(() -> Failure.usage(
                            option + " names " + typed + ", but there is no such column",
                            Suggestions.advise(typed, columnNames, "columns")));
            if (resolved.put(column, setting) != null) {
                throw Failure.usage(option + " names " + column + " twice", "Remove one of them.");
            }
        });
        return resolved;
    }

    /** An option may name a column as the table does, or as the input does. */
    private Optional<String> findNamedColumn(String typed, List<String> columnNames) {
        return NameIndex.of(columnNames).find(typed).or(() -> findColumn(typed, columnNames));
    }

    /** What {@code --type} gives: a type, perhaps followed by constraints that are plain words, such as NOT NULL. */
    record TypeName(String text) {
        /** The names of https://sqlite.org/datatype3.html#affinity_name_examples, and the others that cells are read by. */
        private static final List<String> KNOWN = List.of(
                ("TEXT,INTEGER,REAL,BLOB,NUMERIC,DATE,DATETIME,TIMESTAMP,BOOLEAN,BOOL,DECIMAL,INT,TINYINT,SMALLINT,MEDIUMINT,BIGINT,"
                                + "UNSIGNED BIG INT,INT2,INT4,INT8,CHAR,CHARACTER,VARCHAR,VARYING CHARACTER,CHARACTER VARYING,NCHAR,"
                                + "NATIVE CHARACTER,NVARCHAR,CLOB,DOUBLE,DOUBLE PRECISION,FLOAT")
                        .split(","));

        /** A type can be neither bound nor quoted, so nothing but words and a size may pass. */
        static TypeName parse(String type, String option) {
            if (!type.matches("[A-Za-z]\\w*( [A-Za-z]\\w*){0,5} ?(\\(\\d+(, ?\\d+)?\\))?")) {
                throw Failure.usage(
                        option + " names no type", "Give one such as TEXT, INTEGER, REAL, DATE or DECIMAL(10,2).");
            }
            return new TypeName(type.toUpperCase(Locale.ROOT));
        }

        boolean isSameAs(String declaredType) {
            return withoutConstraints().replace(" ", "").equalsIgnoreCase(declaredType.replace(" ", ""));
        }

        /** SQLite takes any word for a type, and most of them for a numeric one. */
        void warnIfUnknown(String column, Notices notices) {
            String name = withoutConstraints().replaceFirst(" ?\\(.*", "");
            if (!KNOWN.contains(name)) {
                Affinity affinity = Affinity.of(name);
                List<String> near = Suggestions.near(name, KNOWN);
                notices.warn(
                        Warning.UNKNOWN_TYPE,
                        ShellCommand.option("--type", column + "=" + text)
                                + ": SQLite does not know this type, and gives it "
                                + affinity.declaration() + " affinity"
                                + (affinity == Affinity.TEXT || affinity == Affinity.NONE
                                        ? ""
                                        : ", which stores 007 as 7")
                                + (near.isEmpty() ? "" : ". Did you mean " + near.get(0) + "?"));
            }
        }

        private String withoutConstraints() {
            return text.replaceFirst(" (NOT|NULL|PRIMARY|UNIQUE|DEFAULT|COLLATE|REFERENCES|CONSTRAINT)\\b.*", "");
        }
    }
}
