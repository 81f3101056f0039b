package dev.rowkeep.upsert.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Random rows from small sets of values, so that keys often meet. */
final class Dice {
    private Dice() {}

    static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The first row gives every column, so that the input covers a key. */
    static List<Map<String, Object>> rows(Random random, int most) {
        return IntStream.rangeClosed(0, random.nextInt(most))
                .mapToObj(i -> row(random, i == 0))
                .toList();
    }

    private static Map<String, Object> row(Random random, boolean complete) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("id", (long) random.nextInt(1, 14));
        row.put("code", pick(random, List.of("a", "A", "b", "B", "c", "d", "e", "f", "g", "h")));
        row.put("ean", "e" + random.nextInt(25));
        row.put("qty", (long) random.nextInt(12));
        row.put("note", pick(random, List.of("x", "y", Design.DEFAULT_NOTE)));
        for (String column : Design.COLUMNS) {
            int luck = complete ? Integer.MAX_VALUE : random.nextInt(20);
            if (luck < 4) {
                row.remove(column);
            } else if (luck == 4) {
                row.put(column, null);
            }
        }
        return row;
    }
}
