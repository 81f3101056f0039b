package dev.rowkeep.upsert.fast;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.statement.RowCountCheck;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The statements that set the same columns in one stored row, and in many. No constraint may be able to refuse them. */
final class MultiRowUpdate {
    private static final int MANY_ROWS = 64;

    private final WrittenTable target;
    private final List<Column> columns;
    private final Statement one;
    private final @Nullable Statement many;

    MultiRowUpdate(WrittenTable target, List<Column> columns) {
        this.target = target;
        this.columns = columns;
        one = target.prepare(update(i -> "?") + " WHERE " + target.atAddress());
        many = width() * MANY_ROWS <= Sql.MOST_PARAMETERS ? prepareMany() : null;
    }

    /** The number of values for one row: the new ones, then its address. */
    int width() {
        return columns.size() + target.address().size();
    }

    /** How many of so many rows the next statement takes. */
    int rowsAtOnce(int rowsLeft) {
        return many != null && rowsLeft >= MANY_ROWS ? MANY_ROWS : 1;
    }

    /** Takes the values of as many rows as {@link #rowsAtOnce} gave. */
    void execute(Value[] values) {
        int rows = values.length / width();
        long changed = (rows == 1 ? one : requireNonNull(many)).update(values);
        if (changed != rows) {
            throw RowCountCheck.failure(
                    "an UPDATE of " + rows + " rows of " + target.table().name() + " changed " + changed);
        }
    }

    /** Null if SQLite would scan the table for each statement, as old statistics can make it do. */
    private @Nullable Statement prepareMany() {
        String given = Sql.quote("new " + target.table().name());
        IntFunction<String> value = i -> given + ".column" + (i + 1);
        List<Term> address = target.address().terms();
        Statement statement = target.prepare(update(value)
                + " FROM (VALUES " + Sql.join(MANY_ROWS, row -> "(" + Sql.parameters(width()) + ")", ", ") + ") AS "
                + given
                + " WHERE "
                + Sql.join(
                        address.size(),
                        i -> target.collated(address.get(i)) + " = " + value.apply(columns.size() + i),
                        " AND "));
        if (statement.queryPlan().stream()
                .anyMatch(step -> step.startsWith("SEARCH ") && step.contains(" PRIMARY KEY ("))) {
            return statement;
        }
        statement.close();
        return null;
    }

    /** Under OR ABORT, SQLite would write each changed page to a statement journal, in case a later row fails. */
    private String update(IntFunction<String> value) {
        return "UPDATE OR FAIL " + target.table().quoted() + " SET "
                + Sql.join(columns.size(), i -> columns.get(i).quoted() + " = " + value.apply(i), ", ");
    }
}
