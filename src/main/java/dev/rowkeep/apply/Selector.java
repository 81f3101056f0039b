package dev.rowkeep.apply;

import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.Cells;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Finds the rows of one table that equal the values of a {@code where}. NULL matches NULL. */
final class Selector {
    private final WrittenTable target;
    private final Database database;
    private final Map<List<Column>, KeyFinder> finders = new HashMap<>();
    private @Nullable String listed;

    /**
     * The rows that matched. Their addresses were fixed before any of them was changed.
     *
     * @param rows gives a row by its index, or nothing if it has gone since, as by a cascade
     */
    record Selection(long count, LongFunction<Optional<StoredRow>> rows) {}

    Selector(WrittenTable target) {
        this.target = target;
        this.database = target.database();
    }

    /** Selects rows, of which the wanted columns will be read. Those include the condition's. */
    Selection select(Row condition, List<Column> columns, List<Column> wanted) {
        KeyFinder finder = finders.computeIfAbsent(columns, key -> KeyFinder.byColumns(target, key));
        Tuple values = Cells.values(condition, finder.columns());
        if (target.isOrdinaryTable() && !columns.isEmpty() && !values.values().contains(Value.NULL)) {
            List<StoredRow> found = finder.find(condition, wanted);
            if (found.size() <= 1) {
                return new Selection(found.size(), index -> Optional.of(found.get(0)));
            }
        }
        return list(finder.terms(), values, wanted);
    }

    private Selection list(List<Term> terms, Tuple values, List<Column> wanted) {
        if (listed == null) {
            listed = database.createTemporaryTable(
                    "selected", "(" + target.address().columns("a") + ")");
        }
        // A virtual table uses its own index for "=", but not for "IS".
        String condition = Sql.join(
                terms.size(),
                i -> " AND " + target.collated(terms.get(i))
                        + (values.values().get(i).isNull() ? " IS ?" : " = ?"),
                "");
        database.statement("DELETE FROM " + listed).execute();
        long count = database.statement("INSERT INTO " + listed + " " + target.select(List.of()) + " FROM "
                        + target.table().quoted() + " WHERE 1" + condition)
                .update(values.values().toArray(Value[]::new));
        Statement address = database.statement("SELECT * FROM " + listed + " WHERE rowid = ?");
        return new Selection(
                count,
                index -> address.findFirst(
                                row -> RowAddress.read(row, target.address().size()), Value.of(index + 1))
                        .flatMap(at -> target.read(at, wanted).stream().findFirst()));
    }
}
