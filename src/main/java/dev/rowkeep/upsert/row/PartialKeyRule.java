package dev.rowkeep.upsert.row;

import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Chooses among several stored rows with one key by a partial unique index on its columns. A table with soft deletes
 * has such an index, as in {@code UNIQUE (mail) WHERE deleted_at IS NULL}, and the input then means the live row.
 */
final class PartialKeyRule {
    private final WrittenTable target;
    private final List<KeyFinder> withinIndexes = new ArrayList<>();

    /** The other columns, which decide whether a row is in one of the indexes. */
    private final Set<Column> deciding = new HashSet<>();

    PartialKeyRule(WrittenTable target, KeyFinder chosen) {
        this.target = target;
        for (Key key : target.table().keys()) {
            Optional<String> where = key.findWhere();
            if (where.isPresent()
                    && key.columns().size() == key.terms().size()
                    && chosen.columns().containsAll(key.columns())) {
                withinIndexes.add(chosen.within(where.get()));
                deciding.addAll(key.mentions(target.table()));
            }
        }
        chosen.columns().forEach(deciding::remove);
    }

    /** Returns all the matches if no index singles one out, or if the row looks like another, as an export of a deleted row does. */
    List<StoredRow> singleOut(Row row, List<StoredRow> matches, List<Column> wanted) {
        List<StoredRow> indexed = withinIndexes.stream()
                .flatMap(key -> key.findInAnySpelling(row, wanted).stream())
                .toList();
        if (indexed.stream().map(StoredRow::address).distinct().count() != 1) {
            return matches;
        }
        List<Column> given =
                target.givenColumns(row).stream().filter(deciding::contains).toList();
        boolean mayMeanAnother = !Cells.equalStored(row, given, indexed.get(0))
                && matches.stream().anyMatch(other -> Cells.equalStored(row, given, other));
        return mayMeanAnother ? matches : indexed.subList(0, 1);
    }
}
