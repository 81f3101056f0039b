package dev.rowkeep.input.format;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.TableForInput;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.cell.StoredValues;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.schema.Column;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a format may know of the table and the options, to tell a header from data and a wrapper from a row.
 *
 * @param columns the existing columns, without those that {@code --set} or {@code --file-column} fill
 * @param createsColumns whether a name that the table lacks becomes a new column
 */
public record TableHints(
        TableForInput target, List<Column> columns, boolean createsColumns, ColumnRules columnRules, CellRules rules) {
    /** Tells the names that lead to a column or to one of the further names, or that {@code --map} expects. */
    public Predicate<String> recognizer(List<String> furtherNames) {
        return columnRules.recognizer(Stream.concat(columns.stream().map(Column::name), furtherNames.stream())
                .toList());
    }

    /** Whether the values under this name may choose a stored row. */
    public boolean isKey(String inputName) {
        List<String> key = target.key().isEmpty() ? Column.names(target.keyColumns()) : target.key();
        return columnRules.findColumn(inputName, key).isPresent();
    }

    /** Those of the texts that the column with this input name holds. */
    public Set<String> findStored(String inputName, Collection<String> texts) {
        return findColumn(inputName)
                .map(column -> StoredValues.findTexts(target, column, texts))
                .orElse(Set.of());
    }

    /** The existing column that the values under this name go to. */
    public Optional<Column> findColumn(String inputName) {
        return columnRules
                .findColumn(inputName, Column.names(columns))
                .flatMap(name -> requireNonNull(target.table()).findColumn(name));
    }
}
