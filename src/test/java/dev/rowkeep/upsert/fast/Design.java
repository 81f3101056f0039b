package dev.rowkeep.upsert.fast;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A random table with the columns id, code, ean, qty and note.
 *
 * @param clause the conflict clause of ean and note
 * @param withTrigger a trigger that does nothing, but makes each write take its savepoint
 */
record Design(Shape shape, boolean noCase, String clause, boolean withTrigger) {
    static final List<String> COLUMNS = List.of("id", "code", "ean", "qty", "note");
    static final String DEFAULT_NOTE = "none";

    enum Shape {
        ROWID_ALIAS(List.of("id"), List.of("code", "ean")),
        TEXT_KEY(List.of("code"), List.of("ean")),
        WITHOUT_ROWID(List.of("code", "id"), List.of("ean")),
        UNIQUE_ONLY(List.of(), List.of("code", "ean")),
        KEYLESS(List.of(), List.of());

        final List<String> primary;
        final List<String> unique;

        Shape(List<String> primary, List<String> unique) {
            this.primary = primary;
            this.unique = unique;
        }
    }

    static Design random(Random random) {
        List<String> clauses = List.of("ABORT", "REPLACE", "IGNORE", "ROLLBACK", "FAIL");
        return new Design(
                Dice.pick(random, List.of(Shape.values())),
                random.nextBoolean(),
                Dice.pick(random, clauses),
                random.nextInt(3) == 0);
    }

    boolean hasRowid() {
        return shape != Shape.WITHOUT_ROWID;
    }

    /** The primary key, then the unique ones. */
    List<List<String>> keys() {
        return Stream.concat(Stream.of(shape.primary), shape.unique.stream().map(List::of))
                .filter(key -> !key.isEmpty())
                .toList();
    }

    String sql() {
        List<String> parts = new ArrayList<>(List.of(
                "id INTEGER",
                "code TEXT" + (noCase ? " COLLATE NOCASE" : ""),
                "ean TEXT",
                "qty INTEGER CHECK (qty > 0)",
                "note TEXT NOT NULL ON CONFLICT " + clause + " DEFAULT '" + DEFAULT_NOTE + "'"));
        if (!shape.primary.isEmpty()) {
            parts.add("PRIMARY KEY (" + String.join(", ", shape.primary) + ")");
        }
        shape.unique.forEach(column -> parts.add("UNIQUE (" + column + ") ON CONFLICT " + clause));
        return "CREATE TABLE t (" + String.join(", ", parts) + ")" + (hasRowid() ? "" : " WITHOUT ROWID")
                + (withTrigger ? "; CREATE TRIGGER idle AFTER INSERT ON t BEGIN SELECT 1; END" : "");
    }
}
