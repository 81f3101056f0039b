package dev.rowkeep.write.model;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The values of some columns, in the same order. */
public record Tuple(List<Column> columns, List<Value> values) {
    public static final Tuple EMPTY = new Tuple(List.of(), List.of());

    private static final int LONGEST_LITERAL = 60;

    public static Tuple of(List<Column> columns, Function<Column, Value> valueOf) {
        Value[] values = new Value[columns.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = valueOf.apply(columns.get(i));
        }
        return new Tuple(columns, Arrays.asList(values));
    }

    /** "shop = 'Leeds', sku = 'A'", for messages. */
    public static String describe(List<String> names, List<Value> values) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> names.get(i) + " = " + abridge(values.get(i)))
                .collect(joining(", "));
    }

    public String describe() {
        return describe(names(), values);
    }

    public List<String> names() {
        return Column.names(columns);
    }

    public Optional<Value> find(Column column) {
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).position() == column.position()) {
                return Optional.of(values.get(i));
            }
        }
        return Optional.empty();
    }

    /** A copy of this tuple with one more column. */
    public Tuple with(Column column, Value value) {
        return new Tuple(
                Stream.concat(columns.stream(), Stream.of(column)).toList(),
                Stream.concat(values.stream(), Stream.of(value)).toList());
    }

    public boolean has(Column column) {
        return find(column).isPresent();
    }

    static String abridge(Value value) {
        String literal = value.literal();
        return literal.codePointCount(0, literal.length()) <= LONGEST_LITERAL
                ? literal
                : literal.substring(0, literal.offsetByCodePoints(0, LONGEST_LITERAL)) + "…";
    }
}
