package dev.rowkeep.input.rows;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.format.Records;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Remembers what each field name leads to, since every record repeats the names, and mostly in the same order. */
final class NameCache<T> {
    private static final int MOST_NAMES = 2 * Limits.COLUMNS;

    private final String inputName;
    private final BiFunction<String, Place, Optional<T>> lookup;
    private final Map<String, Entry<T>> byName = new HashMap<>();
    private final List<Entry<T>> byIndex = new ArrayList<>();

    private record Entry<T>(String name, @Nullable T found) {}

    NameCache(String inputName, BiFunction<String, Place, Optional<T>> lookup) {
        this.inputName = inputName;
        this.lookup = lookup;
    }

    /** @param index the name's place in its record. Ask for a record's names in their order */
    @Nullable
    T find(int index, String name, long line) {
        if (index == byIndex.size()) {
            byIndex.add(entry(name, line));
        } else if (!byIndex.get(index).name().equals(name)) {
            byIndex.set(index, entry(name, line));
        }
        return byIndex.get(index).found();
    }

    /** Gives the action each field of the record whose name leads somewhere. */
    void forEach(InputRecord record, BiConsumer<T, Field> action) {
        for (int i = 0; i < record.fields().size(); i++) {
            Field field = record.fields().get(i);
            T found = find(i, field.name(), record.line());
            if (found != null) {
                action.accept(found, field);
            }
        }
    }

    /** What the names of a header lead to, without those that lead nowhere. */
    List<T> findAll(Records.Header header) {
        return header.names().stream()
                .map(name -> entry(name, header.line()).found())
                .filter(Objects::nonNull)
                .toList();
    }

    private Entry<T> entry(String name, long line) {
        if (byName.size() > MOST_NAMES) {
            byName.clear();
        }
        return byName.computeIfAbsent(
                name,
                unused -> new Entry<>(
                        name, lookup.apply(name, new Place(inputName, line)).orElse(null)));
    }
}
