package dev.rowkeep.input.cell;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Cell;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the readers for the columns of a table. */
public final class CellReaders {
    private final List<ColumnForInput> columns = new ArrayList<>();
    private final CellRules rules;
    private final Notices notices;

    /**
     * Looks at what the table holds, so it must run on the thread that has the database.
     *
     * @param given the columns that the input may give
     */
    public CellReaders(
            TableForInput target,
            List<Column> given,
            Map<Column, StorageForm> forms,
            CellRules rules,
            Notices notices) {
        this.rules = rules;
        this.notices = notices;
        List<Column> keys = target.keyColumns();
        Map<Column, StoredValues> stored = sample(target, given, keys);
        for (Column column : target.columns()) {

            StoredValues sample = stored.getOrDefault(column, new StoredValues());
            columns.add(ColumnForInput.of(target, column, keys.contains(column), forms.get(column), sample));
        }
    }

    /** A reader for each column, by its position. Each file shows its own decimal mark and order of day and month. */
    public List<CellReader> forFile(String name, FileConventions file, Supplier<Lookahead.Pass> secondPass) {
        Lookahead lookahead = new Lookahead(secondPass);
        return columns.stream()
                .map(column -> new CellReader(new ColumnContext(column, rules, name, file, lookahead, notices)))
                .toList();
    }

    /** Reads the one value that an option gives for a column. Null means that it counts as not given. */
    public @Nullable Cell readConstant(Column column, Field field, String option) {
        Lookahead nothingAhead = new Lookahead(() -> waits -> false);
        return new CellReader(new ColumnContext(
                        columns.get(column.position()),
                        rules,
                        option,
                        FileConventions.ofOptions(rules),
                        nothingAhead,
                        notices))
                .read(field, 0);
    }

    private static Map<Column, StoredValues> sample(TableForInput target, List<Column> given, List<Column> keys) {
        Database database = target.database();
        Table table = requireNonNull(target.table());
        if (database == null) {
            return Map.of();
        }
        List<Column> own = given.stream()
                .filter(column -> !column.isGenerated() && !target.lookups().containsKey(column))
                .filter(column -> !table.findRowidAlias().equals(Optional.of(column)))
                .toList();
        Map<Column, StoredValues> stored = StoredValues.sample(database, table, own, keys);
        target.lookups().forEach((column, parent) -> {
            List<Column> key = List.of(parent.column());
            stored.put(
                    column,
                    requireNonNull(StoredValues.sample(database, parent.table(), key, key)
                            .get(parent.column())));
        });
        return stored;
    }
}
