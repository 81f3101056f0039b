package dev.rowkeep.input.grid;

import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.TableHints;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The cells of a row that choose a stored row. A row that looks like a total or a header is data if the table holds its
 * key. The reading thread cannot query the table, so all such keys are looked up beforehand.
 */
final class KeyCells {
    private final int[] indexes;
    private final Map<Integer, Set<String>> stored = new HashMap<>();

    /** @param whole whether the layout's first rows are all that there are */
    KeyCells(Layout layout, TableHints hints, boolean whole) {
        List<String> names = layout.names();
        indexes = IntStream.range(0, names.size())
                .filter(i -> !names.get(i).isEmpty() && hints.isKey(names.get(i)))
                .toArray();
        List<String> header =
                layout.header().isEmpty() ? List.of() : layout.header().get(0).cells();
        for (int index : indexes) {
            if (!hints.columns().isEmpty() && mayBeNeeded(layout, header, index, whole)) {
                Set<String> texts = TotalsRow.spellings();
                texts.addAll(header);
                layout.firstRows().stream()
                        .map(row -> row.cell(index))
                        .filter(TotalsRow::isLabel)
                        .forEach(texts::add);
                stored.put(
                        index,
                        hints.findStored(names.get(index), texts).stream()
                                .map(NameIndex::folded)
                                .collect(Collectors.toSet()));
            }
        }
    }

    boolean exists() {
        return indexes.length > 0;
    }

    int[] indexes() {
        return indexes.clone();
    }

    /** Whether the column at this index holds the text, which is a word for a total or a name of the header. */
    boolean isStored(int index, String text) {
        return stored.getOrDefault(index, Set.of()).contains(NameIndex.folded(text));
    }

    /** Whether each cell of the row's key is such a stored text. */
    boolean areStored(GridRow row) {
        return exists() && Arrays.stream(indexes).allMatch(index -> isStored(index, row.cell(index)));
    }

    /** A short input is spared the query if none of its rows needs it. */
    private static boolean mayBeNeeded(Layout layout, List<String> header, int index, boolean whole) {
        WordSet names = new WordSet(header);
        for (GridRow row : layout.firstRows()) {
            if (TotalsRow.isLabel(row.cell(index)) || names.contains(row.cell(index))) {
                return true;
            }
        }
        return !whole;
    }
}
