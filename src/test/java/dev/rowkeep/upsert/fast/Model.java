package dev.rowkeep.upsert.fast;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The rules of an upsert over a sorted map, with no SQLite and none of the engine's code. */
final class Model {
    /** An outcome; for a conflict, every reason that is true of the row. */
    record Verdict(String outcome, Long rowid, Set<String> reasons) {
        static Verdict conflict(String reason) {
            return new Verdict("conflict", null, Set.of(reason));
        }
    }

    private final Design design;
    private final Options options;
    private final TreeMap<Long, Map<String, Object>> table;
    private final Set<Long> numbered = new HashSet<>();
    private final Set<Object> named = new HashSet<>();

    Model(Design design, Options options, SortedMap<Long, Map<String, Object>> stored) {
        this.design = design;
        this.options = options;
        this.table = new TreeMap<>(stored);
    }

    SortedMap<Long, Map<String, Object>> table() {
        return table;
    }

    Verdict upsert(Map<String, Object> row) {
        List<List<String>> keys = matchKeys(row);
        if (keys.isEmpty()) {
            return Verdict.conflict("missing-key");
        }
        List<Long> found = find(keys.get(0), row);
        if (found.size() > 1) {
            return Verdict.conflict("ambiguous");
        }
        if (keys.stream().anyMatch(key -> !find(key, row).equals(found))) {
            return Verdict.conflict("key-clash");
        }
        Long rowid = found.isEmpty() ? null : found.get(0);
        if (keys.get(0).equals(List.of("id"))
                && numbered.contains(rowid)
                && design.shape().unique.stream()
                        .noneMatch(column -> find(List.of(column), row).equals(found))) {
            return Verdict.conflict("key-clash");
        }
        boolean repeated = !named.add(rowid == null ? List.of(keys.get(0), values(keys.get(0), row)) : rowid);
        if (repeated && !options.duplicates().equals("last")) {
            return options.duplicates().equals("first") ? accepted("skipped", rowid) : Verdict.conflict("duplicate");
        }
        return switch (rowid == null ? options.ifMissing() : options.ifExists()) {
            case "skip" -> accepted("skipped", rowid);
            case "fail" -> Verdict.conflict(rowid == null ? "absent" : "exists");
            case "insert" -> insert(row, List.of(keys.get(0), values(keys.get(0), row)));
            default -> update(rowid, row);
        };
    }

    int deleteMissing() {
        int before = table.size();
        table.keySet().retainAll(named);
        return before - table.size();
    }

    private List<List<String>> matchKeys(Map<String, Object> row) {
        List<List<String>> given = (options.key().isEmpty() ? design.keys() : List.of(options.key()))
                .stream().filter(key -> !values(key, row).contains(null)).toList();
        return given.contains(design.shape().primary) ? List.of(design.shape().primary) : given;
    }

    private Verdict insert(Map<String, Object> given, Object unstoredKey) {
        Map<String, Object> row = defaults();
        row.putAll(given);
        long rowid = table.isEmpty() ? 1 : table.lastKey() + 1;
        if (design.shape() == Design.Shape.ROWID_ALIAS) {
            rowid = (Long) requireNonNullElse(row.get("id"), rowid);
            row.put("id", rowid);
        } else if (values(design.shape().primary, row).contains(null)) {
            return Verdict.conflict("missing-key");
        }
        Verdict verdict = write("inserted", null, rowid, row);
        if (verdict.reasons().isEmpty()) {
            named.remove(unstoredKey);
            named.add(rowid);
            if (given.get("id") == null) {
                numbered.add(rowid);
            }
        }
        return verdict;
    }

    private Verdict update(long rowid, Map<String, Object> given) {
        Map<String, Object> stored = table.get(rowid);
        if (options.ifNewer()
                && stored.get("qty") instanceof Long old
                && !(given.get("qty") instanceof Long qty && qty > old)) {
            return accepted("skipped", rowid);
        }
        Map<String, Object> row = options.ifExists().equals("replace") ? defaults() : new HashMap<>(stored);
        row.putAll(given);
        options.keep().forEach(column -> row.put(column, stored.get(column)));
        for (String column : design.shape().primary) {
            if (row.get(column) != null && !values(List.of(column), row).equals(values(List.of(column), stored))) {
                return Verdict.conflict("key-change");
            }
            row.put(column, stored.get(column));
        }
        return row.equals(stored) ? accepted("unchanged", rowid) : write("updated", rowid, rowid, row);
    }

    private Verdict write(String outcome, Long oldRowid, long rowid, Map<String, Object> row) {
        Set<String> reasons = new HashSet<>();
        if (row.get("note") == null) {
            reasons.add("not-null");
        }
        if (row.get("qty") instanceof Long qty && qty <= 0) {
            reasons.add("check");
        }
        if (design.keys().stream().flatMap(key -> find(key, row).stream()).anyMatch(other -> !other.equals(oldRowid))) {
            reasons.add("key-clash");
        }
        if (!reasons.isEmpty()) {
            return new Verdict("conflict", null, reasons);
        }
        table.put(rowid, row);
        return accepted(outcome, rowid);
    }

    private Verdict accepted(String outcome, Long rowid) {
        return new Verdict(outcome, design.hasRowid() ? rowid : null, Set.of());
    }

    private List<Long> find(List<String> key, Map<String, Object> row) {
        List<Object> wanted = values(key, row);
        return table.keySet().stream()
                .filter(rowid -> !wanted.contains(null) && wanted.equals(values(key, table.get(rowid))))
                .toList();
    }

    /** The values as the key compares them. */
    private List<Object> values(List<String> key, Map<String, Object> row) {
        return key.stream()
                .map(column -> design.noCase() && row.get(column) instanceof String text
                        ? text.toLowerCase(Locale.ROOT)
                        : row.get(column))
                .toList();
    }

    private static Map<String, Object> defaults() {
        Map<String, Object> row = new HashMap<>();
        Design.COLUMNS.forEach(column -> row.put(column, column.equals("note") ? Design.DEFAULT_NOTE : null));
        return row;
    }
}
