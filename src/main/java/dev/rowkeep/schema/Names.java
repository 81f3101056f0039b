package dev.rowkeep.schema;

import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Looks up names that a user typed. */
public final class Names {
    private Names() {}

    /** Prefers SQLite's own match, since to SQLite "É" and "é" are two names. */
    public static <T> Optional<T> find(List<T> items, Function<T, String> nameOf, String name) {
        return items.stream()
                .filter(item -> Sql.sameName(nameOf.apply(item), name))
                .findFirst()
                .or(() -> items.stream()
                        .filter(item -> nameOf.apply(item).equalsIgnoreCase(name))
                        .findFirst());
    }
}
