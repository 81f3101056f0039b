package dev.rowkeep.upsert.fast;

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
                .mapToObj(i -> row(random, i == 0, 1))
                .toList();
    }

    /** Enough rows to reach the fast paths, most of them complete, with keys from larger sets. */
    static List<Map<String, Object>> manyRows(Random random) {
        return IntStream.range(0, 800)
                .mapToObj(i -> row(random, i % 4 != 2, 150))
                .toList();
    }

    private static Map<String, Object> row(Random random, boolean complete, int scale) {
        Map<String, Object> row = new LinkedHashMap<>();
        int id = random.nextInt(1, 14 * scale);
        row.put("id", (long) id);
        row.put("code", pick(random, List.of("a", "A", "b", "B", "c", "d", "e", "f", "g", "h")));
        row.put("ean", "e" + random.nextInt(25));
        if (scale > 1) {
            row.put("code", (random.nextInt(9) == 0 ? row.get("code") : "a") + "-" + id);
            row.put("ean", "e" + (random.nextInt(9) == 0 ? id + 1 : id));
        }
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
