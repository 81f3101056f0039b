package dev.rowkeep.device.content;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Tuple;
import java.text.Collator;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a provider's rows by key, and tells whether they hold given values. */
final class ItemFinder {
    static final String ID = "_id";

    private static final int MOST_KEPT = 20;

    private final ContentUri uri;
    private final ProviderReader reader;
    private final List<Column> key;
    private boolean hasId = true;

    /**
     * A row that a provider holds.
     *
     * @param id its {@code _id}, if it has one that is an integer
     * @param exact whether the values are as stored, and not only as printed
     */
    record Item(@Nullable Long id, Tuple values, boolean exact) {
        Value value(Column column) {
            return values.find(column).orElseThrow();
        }
    }

    ItemFinder(ProviderClient content, List<Column> key) {
        this.uri = content.uri();
        this.reader = new ProviderReader(content);
        this.key = key;
    }

    /** The first few rows that have the row's key, with the given columns. */
    List<Item> find(Row row, List<Column> columns) {
        List<Item> found = read(keyCondition(row), columns);
        // If the provider ignores the condition, an update would reach other rows too.
        if (!found.stream().allMatch(item -> hasKeyOf(row, item))) {
            throw Failure.device(
                    uri + ": the provider ignores conditions, so rows cannot be found by key",
                    "Name one item by adding its id to the URI.");
        }
        return found;
    }

    /** Whether the item holds the row's value. Where the printed value cannot tell, it asks the provider, and returns {@code assumed} if that refuses. */
    boolean holds(Item item, Row row, Column column, boolean assumed) {
        Cell cell = requireNonNull(row.cell(column));
        Value stored = item.value(column);
        if (item.exact()) {
            return cell.equalsStored(stored) || isSameAfterAffinity(cell.value(), stored);
        }
        if (!printsAlike(cell.value(), stored)) {
            return false;
        }
        if (isUnambiguous(cell.value(), stored)) {
            return true;
        }
        String where = (key.isEmpty() ? "" : keyCondition(row) + " AND ") + holding(column, cell.value());
        try {
            return !select(List.of(column.name()), where).isEmpty();
        } catch (ProviderError refused) {
            return assumed;
        }
    }

    private List<Item> read(String where, List<Column> columns) {
        Set<String> names = new LinkedHashSet<>(hasId ? List.of(ID) : List.of());
        columns.forEach(column -> names.add(column.name()));
        try {
            return select(List.copyOf(names), where).stream()
                    .map(found -> item(found, columns))
                    .toList();
        } catch (ProviderError refused) {
            if (!hasId || !refused.findUnknownColumn().equals(Optional.of(ID))) {
                throw refused;
            }
            hasId = false;
            return read(where, columns);
        }
    }

    private record Found(Map<String, Value> values, ProviderRow.Fidelity fidelity) {}

    private List<Found> select(List<String> names, String where) {
        List<Found> found = new ArrayList<>();
        try (ProviderRows rows = reader.read(new Selection(names, where, ""))) {
            rows.forEach(row -> {
                if (found.size() < MOST_KEPT) {
                    found.add(new Found(byName(rows.columns(), row.values()), row.fidelity()));
                }
            });
        }
        boolean uncertain = found.stream().anyMatch(row -> row.fidelity() == ProviderRow.Fidelity.UNCERTAIN);
        return uncertain && names.size() > 1 ? selectOneByOne(names, where) : found;
    }

    /** A value that is printed alone cannot be taken for its neighbour. */
    private List<Found> selectOneByOne(List<String> names, String where) {
        List<Found> found = select(names.subList(0, 1), where);
        for (String name : names.subList(1, names.size())) {
            List<Found> more = select(List.of(name), where);
            for (int i = 0; i < Math.min(found.size(), more.size()); i++) {
                found.get(i).values().putAll(more.get(i).values());
            }
        }
        return found;
    }

    private static Map<String, Value> byName(List<String> names, List<Value> values) {
        Map<String, Value> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        IntStream.range(0, names.size()).forEach(i -> byName.put(names.get(i), values.get(i)));
        return byName;
    }

    private Item item(Found found, List<Column> columns) {
        Tuple values = Tuple.of(
                columns,
                column -> Optional.ofNullable(found.values().get(column.name()))
                        .orElseThrow(() -> Failure.device(
                                uri + ": the provider gives no column " + column.name(),
                                Suggestions.advise(column.name(), found.values().keySet(), "columns"))));
        Long id = found.values().get(ID) instanceof Value.Int number ? Long.valueOf(number.value()) : null;
        return new Item(id, values, found.fidelity() == ProviderRow.Fidelity.EXACT);
    }

    /** Lenient, since the key's collation is unknown and may ignore case, accents or outer spaces. */
    private boolean hasKeyOf(Row row, Item item) {
        Collator letters = Collator.getInstance(Locale.ROOT);
        letters.setStrength(Collator.PRIMARY);
        return key.stream().allMatch(column -> {
            Value given = requireNonNull(row.cell(column)).value();
            Value stored = item.value(column);
            return printsAlike(given, stored)
                    || letters.equals(text(given).strip(), text(stored).strip());
        });
    }

    /** The column's type is unknown, but a stored 5 shows that it would turn '5' or 5.0 into that too. */
    private static boolean isSameAfterAffinity(Value given, Value stored) {
        Affinity affinity = stored instanceof Value.Text
                ? Affinity.TEXT
                : stored instanceof Value.Real ? Affinity.REAL : Affinity.INTEGER;
        return affinity.apply(given).equals(stored);
    }

    private static boolean printsAlike(Value given, Value printed) {
        if (printed instanceof Value.Real real && Affinity.REAL.apply(given) instanceof Value.Real number) {
            return (float) number.value() == (float) real.value();
        }
        return text(given).equals(text(printed)) || isSameAfterAffinity(given, printed);
    }

    private static boolean isUnambiguous(Value given, Value printed) {
        return text(given).equals(text(printed))
                && !printed.isNull()
                && !(printed instanceof Value.Real)
                && !text(printed).equals("BLOB");
    }

    private static String text(Value value) {
        return value instanceof Value.Text text ? text.value() : value.literal();
    }

    /**
     * SQL for {@code --where}, in which the content command cannot bind values. It is as plain as possible, since some
     * providers, the one for settings among them, parse it themselves.
     */
    String keyCondition(Row row) {
        return Sql.join(key, column -> matching(column, requireNonNull(row.cell(column))), " AND ");
    }

    private static String holding(Column column, Value value) {
        return name(column) + (value.isNull() ? " IS NULL" : "=" + value.literal() + " COLLATE BINARY");
    }

    /** Digits from the shell may stand for a number in a column without affinity, but 007 must never find '7'. */
    private static String matching(Column column, Cell cell) {
        String equal = name(column) + "=" + cell.value().literal();
        return cell.alternatives().stream()
                .filter(number -> cell.value().equals(Value.of(number.literal())))
                .findFirst()
                .map(number -> "(" + equal + " OR " + name(column) + "=" + number.literal() + ")")
                .orElse(equal);
    }

    private static String name(Column column) {
        return column.name().matches("[A-Za-z_]\\w*") ? column.name() : column.quoted();
    }
}
