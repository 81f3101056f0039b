package dev.rowkeep.merge;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** What a merge should give, worked out on rows that are known by a label and refer to each other by it. */
final class ThreeWayModel {
    /** A value that starts so is the label of another row. */
    static final String REFERENCE = "@";

    private final Map<String, List<String>> base;
    private final Map<String, List<String>> stored;
    private final Map<String, List<String>> source;
    private final String prefer;
    private final Map<String, List<String>> merged = new TreeMap<>();
    private boolean hasConflict;

    /** @param prefer "stored", "source", or empty */
    ThreeWayModel(
            Map<String, List<String>> base,
            Map<String, List<String>> stored,
            Map<String, List<String>> source,
            String prefer) {
        this.base = base;
        this.stored = stored;
        this.source = source;
        this.prefer = prefer;
        stored.forEach((label, row) -> merged.put(label, new ArrayList<>(row)));
        source.forEach(this::write);
        for (boolean changed = true; changed; ) {
            changed = List.copyOf(merged.keySet()).stream().anyMatch(this::mendReference);
        }
        delete();
    }

    /** Empty if the merge must report a conflict. */
    Optional<Map<String, List<String>>> findResult() {
        return hasConflict ? Optional.empty() : Optional.of(merged);
    }

    private void write(String label, List<String> row) {
        List<String> before = base.get(label);
        List<String> ours = stored.get(label);
        if (before == null || ours == null) {
            boolean isNew = before == null && ours == null;
            if (isNew || (!row.equals(before) && !row.equals(ours) && sourceWins())) {
                merged.put(label, new ArrayList<>(row));
            }
            return;
        }
        for (int i = 0; i < row.size(); i++) {
            String cell = row.get(i);
            if (!cell.equals(before.get(i))
                    && !cell.equals(ours.get(i))
                    && (ours.get(i).equals(before.get(i)) || sourceWins())) {
                merged.get(label).set(i, cell);
            }
        }
    }

    /** Returns whether the row referred to one that the database has deleted. */
    private boolean mendReference(String label) {
        List<String> row = merged.get(label);
        for (int i = 0; i < row.size(); i++) {
            String parent = row.get(i);
            if (parent.startsWith(REFERENCE) && !merged.containsKey(parent)) {
                if (sourceWins()) {
                    merged.put(parent, new ArrayList<>(source.get(parent)));
                } else if (stored.containsKey(label)) {
                    row.set(i, stored.get(label).get(i));
                } else {
                    merged.remove(label);
                }
                return true;
            }
        }
        return false;
    }

    private void delete() {
        Set<String> going = new HashSet<>(base.keySet());
        going.removeIf(label -> source.containsKey(label)
                || !stored.containsKey(label)
                || (!stored.get(label).equals(base.get(label)) && !sourceWins()));
        while (going.removeIf(parent -> merged.entrySet().stream()
                .anyMatch(child ->
                        !going.contains(child.getKey()) && child.getValue().contains(parent)))) {
            hasConflict |= !prefer.equals("stored");
        }
        merged.keySet().removeAll(going);
    }

    private boolean sourceWins() {
        hasConflict |= prefer.isEmpty();
        return prefer.equals("source");
    }
}
