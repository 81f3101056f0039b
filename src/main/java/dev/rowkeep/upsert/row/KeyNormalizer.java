package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.NormalizedKey;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.LookAlikeKeys;
import dev.rowkeep.write.table.WrittenTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Rewrites a row's keys for {@code --normalize}: to the stored key that looks the same, or else to their normal form. */
public final class KeyNormalizer {
    private final Map<KeyFinder, LookAlikeKeys> stored = new LinkedHashMap<>();

    public KeyNormalizer(WrittenTable target, List<KeyFinder> keys) {
        for (KeyFinder key : keys) {
            stored.put(key, new LookAlikeKeys(target, key, LookAlikeKeys.Form.NORMAL));
        }
    }

    public Row normalize(Row row) {
        Row result = Cells.copy(row);
        stored.forEach((key, lookAlikes) -> {
            key.columns().forEach(column -> normalize(result, column));
            if (Cells.givesAll(result, key.columns())) {
                List<List<Value>> others = lookAlikes.findOthers(
                        Cells.values(result, key.columns()).values());
                useStoredSpelling(result, key.columns(), others, lookAlikes);
            }
        });
        return result;
    }

    public void afterExternalWrite() {
        stored.values().forEach(LookAlikeKeys::readStoredKeys);
    }

    private static void normalize(Row row, Column column) {
        Cell cell = row.cell(column);
        Value normal = cell == null ? Value.NULL : NormalizedKey.of(cell.value());
        if (cell != null && !normal.equals(cell.value())) {
            Value value = column.affinity().apply(normal);
            row.cells()[column.position()] =
                    new Cell(value, List.of(), null, value instanceof Value.Text ? cell.error() : null);
        }
    }

    /** With several stored spellings, the cells get them as alternatives, and the matcher reports the row as ambiguous. */
    private static void useStoredSpelling(
            Row row, List<Column> key, List<List<Value>> others, LookAlikeKeys lookAlikes) {
        if (others.isEmpty()) {
            return;
        }
        List<Value> normal = Cells.values(row, key).values();
        List<Value> second = others.size() > 1 ? others.get(1) : lookAlikes.isStored(normal) ? normal : null;
        for (int i = 0; i < key.size(); i++) {
            row.cells()[key.get(i).position()] =
                    new Cell(others.get(0).get(i), second == null ? List.of() : List.of(second.get(i)), null, null);
        }
    }
}
