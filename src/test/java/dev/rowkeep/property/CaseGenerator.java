package dev.rowkeep.property;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** Makes a {@link Case} from a seed. Values come from small sets, so that rows often meet. */
final class CaseGenerator {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final int BINS = 5;

    private enum Shape {
        ROWID_ALIAS("id INTEGER PRIMARY KEY"),
        AUTOINCREMENT("id INTEGER PRIMARY KEY"),
        INT_KEY("id INT PRIMARY KEY"),
        TEXT_KEY("id INTEGER"),
        WITHOUT_ROWID("id INTEGER"),
        NO_PRIMARY_KEY("id INTEGER"),
        FULL_TEXT(""),
        R_TREE("");

        private final String id;

        Shape(String id) {
            this.id = id;
        }

        boolean isVirtual() {
            return id.isEmpty();
        }

        boolean hasIdKey() {
            return id.endsWith("KEY");
        }
    }

    private final SplittableRandom random;
    private final Shape shape;
    private final boolean isLong;
    private final boolean csv;
    private final boolean typedCode;
    private final boolean hasParents;
    private final boolean codeIsPrimary;
    private final boolean collatesInKey;

    /** Whether it avoids most causes of conflicts, after any of which --delete-missing deletes nothing. */
    private final boolean isClean;

    /** The number of different keys. */
    private final int range;

    /** One value in so many is missing or at fault. */
    private final int faultRate;

    private final List<String> schema = new ArrayList<>();
    private final List<String> stored = new ArrayList<>();
    private final List<String> triggers = new ArrayList<>();
    private final List<String> keys = new ArrayList<>();

    private CaseGenerator(long seed) {
        random = new SplittableRandom(seed);
        shape = pick(
                Shape.values()[random.nextInt(Shape.values().length)],
                Shape.ROWID_ALIAS,
                Shape.values()[random.nextInt(6)]);
        isLong = oneIn(6);
        csv = oneIn(4);
        typedCode = csv || !oneIn(4);
        isClean = oneIn(isLong ? 2 : 4);
        hasParents = shape.hasIdKey() && oneIn(isClean && isLong ? 10 : 3);
        codeIsPrimary = shape == Shape.TEXT_KEY || shape == Shape.WITHOUT_ROWID;
        collatesInKey = codeIsPrimary && oneIn(3);
        range = isLong ? pick(600, 2500) : pick(8, 20);
        faultRate = isClean ? Integer.MAX_VALUE : pick(10, 40) * (isLong ? 10 : 1);
    }

    static Case generate(long seed) {
        return new CaseGenerator(seed).generate();
    }

    private Case generate() {
        List<String> columns = shape.isVirtual() ? createVirtualTable() : createTable();
        for (int i = pick(0, range / 4, range / 2, range / 2); i > 0; i--) {
            ObjectNode row = row(columns, random.nextInt(range));
            row.remove("bin");
            stored.add(Literals.insert(shape == Shape.FULL_TEXT ? "INSERT" : "INSERT OR IGNORE", row));
        }
        if (!shape.isVirtual()) {
            addRelatives();
            addTriggers();
        }
        String key = pick(keys.toArray(String[]::new));
        List<String> given = new ArrayList<>(columns);
        given.removeIf(column -> !List.of(key.split(",")).contains(column)
                && !column.equals("code")
                && !(isClean && shape == Shape.INT_KEY)
                && oneIn(column.equals("id") ? 2 : 5));
        if (key.equals("rowid")) {
            given.add(key);
        }
        List<ObjectNode> input = new ArrayList<>();
        int first = random.nextInt(range);
        boolean repeats = oneIn(2);
        for (int i = isLong ? random.nextInt(300, 600) : random.nextInt(1, 12); i > 0; i--) {
            input.add(row(given, repeats ? random.nextInt(range) : (first + i * 7) % range));
        }
        input.stream().skip(1).forEach(this::spoil);
        for (int i = 0; i < input.size(); i++) {
            // In CSV, a row of empty cells is a blank line and no row.
            while (csv
                    && input.get(i)
                            .valueStream()
                            .allMatch(value -> value.asText("").isEmpty())) {
                input.set(i, row(given, first));
            }
        }
        return new Case(schema, stored, triggers, input, csv, options(key, given));
    }

    private List<String> createVirtualTable() {
        if (shape == Shape.R_TREE) {
            schema.add("CREATE VIRTUAL TABLE t USING rtree(id, qty, price, +code)");
            keys.addAll(List.of("id", "code"));
            return List.of("id", "qty", "price", "code");
        }
        schema.add("CREATE VIRTUAL TABLE t USING " + pick("fts5", "fts4") + "(code, ean, note)");
        keys.addAll(List.of("code", "code,ean"));
        return List.of("code", "ean", "note");
    }

    private List<String> createTable() {
        List<String> parts = new ArrayList<>();
        parts.add(
                shape.id + (shape.hasIdKey() ? clause() : "") + (shape == Shape.AUTOINCREMENT ? " AUTOINCREMENT" : ""));

        // A collation inside the PRIMARY KEY clause differs from the column's, and a bare REFERENCES goes by it.
        String keyClause = "PRIMARY KEY (code COLLATE NOCASE)" + clause();
        parts.add("code " + (typedCode ? "TEXT" : "") + pick("", "", " COLLATE NOCASE", " COLLATE RTRIM")
                + (collatesInKey ? "" : (codeIsPrimary ? " PRIMARY KEY" : " UNIQUE") + clause()));
        parts.add("ean TEXT" + (oneIn(2) ? " UNIQUE" + clause() : ""));
        parts.add("qty INTEGER" + pick("", " CHECK (qty >= 0)", " DEFAULT 1 NOT NULL" + clause()));
        parts.add("price REAL");
        parts.add("note TEXT DEFAULT 'none'");
        parts.add("stamp INTEGER DEFAULT 0");
        parts.add("bin INTEGER" + (oneIn(3) ? " REFERENCES bin" + actions() : ""));
        parts.add("parent INTEGER" + (hasParents ? " REFERENCES t" + actions() : ""));
        if (oneIn(isClean ? 10 : 3)) {
            parts.add(pick(
                            "g AS (id + qty)",
                            "g TEXT AS (price * id)",
                            "g AS (price || ean)",
                            "g AS (lower(ean))",
                            "g REAL AS (id / 2)")
                    + pick("", " STORED")
                    + pick("", " UNIQUE" + clause(), " NOT NULL" + clause()));
        }
        if (collatesInKey) {
            parts.add(keyClause);
        }
        if (oneIn(8)) {
            parts.add("UNIQUE (ean, qty)" + clause());
        }
        schema.add("CREATE TABLE bin (id INTEGER PRIMARY KEY)");
        schema.add("INSERT INTO bin VALUES (1), (2), (3), (4), (5)");
        schema.add("CREATE TABLE log (event, code, qty)");
        schema.add("CREATE TABLE t (" + String.join(", ", parts) + ")"
                + (shape == Shape.WITHOUT_ROWID ? " WITHOUT ROWID" : ""));
        if (oneIn(6)) {
            schema.add("CREATE UNIQUE INDEX extra ON t " + pick("(ean) WHERE qty > 4", "(upper(ean), qty)"));
        }
        keys.addAll(List.of("", "", "code", "code", "ean", "code,ean", "id"));
        if (shape == Shape.NO_PRIMARY_KEY || shape == Shape.TEXT_KEY) {
            keys.add("rowid");
        }
        return List.of("id", "code", "ean", "qty", "price", "note", "bin", "parent");
    }

    private void addRelatives() {
        if (hasParents) {
            triggers.add("UPDATE t SET parent = NULL WHERE parent NOT IN (SELECT id FROM t WHERE id NOTNULL)");
        }
        if (oneIn(3)) {
            String target = shape.hasIdKey() && oneIn(2) ? "id" : "code";
            schema.add("CREATE TABLE child (owner REFERENCES t" + (collatesInKey ? "" : " (" + target + ")") + actions()
                    + ", qty)");
            triggers.add("INSERT INTO child SELECT " + target + ", qty FROM t WHERE qty % " + pick(2, 9) + " = 0");
            if (oneIn(3)) {
                trigger("AFTER DELETE ON child", "DELETE FROM t WHERE qty = old.qty + 1");
            }
        }
    }

    private void addTriggers() {
        if (oneIn(2)) {
            return;
        }
        for (String event : List.of("INSERT", "UPDATE", "DELETE")) {
            String row = event.equals("DELETE") ? "old" : "new";
            String log = "INSERT INTO log VALUES ('%s', %s.code, %2$s.qty)".formatted(event, row);
            if (oneIn(2)) {
                trigger(pick("BEFORE ", "AFTER ") + event + " ON t", log);
            }
            if (oneIn(4) && (!isClean || event.equals("DELETE"))) {
                String raise = pick("ABORT, 'no'", "FAIL, 'no'", "IGNORE", oneIn(3) ? "ROLLBACK, 'no'" : "IGNORE");
                String timing = raise.equals("IGNORE") ? "BEFORE " : pick("BEFORE ", "AFTER ");
                trigger(timing + event + " ON t WHEN " + row + ".qty = 7", log + "; SELECT raise(" + raise + ")");
            }
        }
        if (oneIn(4)) {
            trigger("AFTER UPDATE OF qty, price ON t", "UPDATE t SET stamp = stamp + 1 WHERE code = new.code");
        }
        if (oneIn(6)) {
            trigger("AFTER DELETE ON t", "DELETE FROM t WHERE qty = old.qty + 1");
        }
        // What these do depends on the order of the writes, which the report does not give when rows wait for parents.
        if (!hasParents && oneIn(3)) {
            trigger(
                    "AFTER " + pick("INSERT", "UPDATE OF qty") + " ON t WHEN new.qty = 3",
                    pick("UPDATE t SET note = 'touched'", "DELETE FROM t") + " WHERE qty = 4");
        }
    }

    private void trigger(String head, String body) {
        triggers.add("CREATE TRIGGER trigger" + triggers.size() + " " + head + " BEGIN " + body + "; END");
    }

    private String clause() {
        return oneIn(3) ? "[ ON CONFLICT " + pick("REPLACE", "REPLACE", "IGNORE", "ROLLBACK", "FAIL") + "]" : "";
    }

    private String actions() {
        return pick(
                        "",
                        " ON DELETE CASCADE",
                        " ON DELETE CASCADE ON UPDATE CASCADE",
                        " ON DELETE SET NULL",
                        " ON DELETE RESTRICT")
                + (oneIn(4) ? " DEFERRABLE INITIALLY DEFERRED" : "");
    }

    /** Rows of one number mostly agree in their keys, and often in their other values. */
    private ObjectNode row(List<String> columns, int number) {
        int version = number + (oneIn(2) ? 0 : random.nextInt(3));
        ObjectNode row = JSON.objectNode();
        row.put("id", (oneIn(faultRate) ? random.nextInt(range) : number) + 1);
        row.put("rowid", number + 1);
        row.set("code", code(oneIn(faultRate) ? random.nextInt(range) : number));
        row.put("ean", "e" + (oneIn(faultRate) ? random.nextInt(range) : number));
        row.put("qty", version % 10);
        row.put("price", version % 4 + (version % 3 == 0 ? 10.0 : 10.5));
        row.put("note", version % 2 == 0 ? "none" : "some");
        row.put("bin", version % BINS + 1);
        row.put("parent", oneIn(3) ? Integer.valueOf(Math.max(1, number + random.nextInt(-2, 4) * pick(1, 7))) : null);
        return row.retain(columns);
    }

    /** Neighbouring numbers give keys that differ only in case, in a trailing space or in bytes that are no UTF-8. */
    private JsonNode code(int number) {
        String stem = "k" + (isClean ? number : number / 8);
        if (csv) {
            return JSON.textNode(
                    number % 8 == 1 && oneIn(2) ? stem.toUpperCase(Locale.ROOT) + "é0" : stem + "é" + number % 8);
        }
        return switch (number % 8) {
            case 0 -> JSON.textNode(stem);
            case 1 -> JSON.textNode(stem.toUpperCase(Locale.ROOT));
            case 2 -> JSON.textNode(stem + " ");
            case 3 -> bytes("$text_base64", stem + "\u00fe");
            case 4 -> bytes("$text_base64", stem + "\u00ff");
            case 5 -> JSON.textNode(stem + "\ufffd");
            case 6 -> typedCode ? JSON.textNode(stem + "'\0😀") : bytes("$base64", stem);
            default -> typedCode || shape.isVirtual() ? JSON.textNode(stem + "é") : JSON.numberNode(number);
        };
    }

    private static JsonNode bytes(String form, String latin1) {
        return JSON.objectNode()
                .put(form, Base64.getEncoder().encodeToString(latin1.getBytes(StandardCharsets.ISO_8859_1)));
    }

    private void spoil(ObjectNode row) {
        for (String column : row.propertyStream().map(Map.Entry::getKey).toList()) {
            // In a text column that cannot be NULL, an empty cell is empty text, which the replay does not know.
            if (!oneIn(faultRate) || (csv && shape == Shape.WITHOUT_ROWID && column.equals("code"))) {
                continue;
            }
            if (column.equals("qty") && oneIn(2)) {
                row.put(column, -1);
            } else if (column.equals("bin") && oneIn(2)) {
                row.put(column, BINS + 1);
            } else if (csv || oneIn(2)) {
                row.putNull(column);
            } else {
                row.remove(column);
            }
        }
    }

    private List<String> options(String key, List<String> given) {
        List<String> options = new ArrayList<>();
        options.add(key.isEmpty() ? "" : "--key " + key);
        options.add(pick("", "--on-conflict skip", "--on-conflict skip", "--on-conflict skip", "--on-conflict stop"));
        options.add(oneIn(4) ? "--if-exists " + pick("replace", "replace", "skip", "fail") : "");
        options.add(oneIn(10) ? "--if-missing " + pick("skip", "fail") : "");
        options.add(oneIn(5) ? "--duplicates " + pick("first", "fail", "each") : "");
        options.add(oneIn(5) && given.contains("note") ? pick("--keep note", "--touch note") : "");
        options.add(oneIn(10) && given.contains("qty") ? "--if-newer qty" : "");
        options.add(oneIn(8) ? "--append" : "");
        options.add(oneIn(8) ? "--lock deferred" : "");
        options.add(oneIn(20) ? "--dry-run" : "");
        if (oneIn(isClean ? 2 : 4)) {
            if (oneIn(5) && shape != Shape.R_TREE) {
                options.add("--mark-missing note=gone");
            } else {
                options.addAll(List.of("--delete-missing", oneIn(4) ? "" : "--cascade"));
            }
            options.add(oneIn(5) && !shape.isVirtual() ? "--delete-where 'bin IS NULL AND id % 2'" : "");
        } else if (oneIn(6)) {
            options.add("--commit-every " + (isLong ? 170 : 3));
        }
        options.add(oneIn(2) ? "--undo undo" : "");
        options.removeIf(String::isEmpty);
        return options;
    }

    private boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
