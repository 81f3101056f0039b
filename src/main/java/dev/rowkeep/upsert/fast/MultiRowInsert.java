package dev.rowkeep.upsert.fast;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Program;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.statement.Write;
import dev.rowkeep.write.table.StatementCache;
import dev.rowkeep.write.table.WrittenTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statements that insert 1, 2, 4 and so on up to {@link #MOST_ROWS} rows. */
final class MultiRowInsert {
    static final int MOST_ROWS = 32;

    private final WrittenTable target;
    private final List<StatementCache> statements = new ArrayList<>();
    private @Nullable Boolean compiles;

    MultiRowInsert(WrittenTable target) {
        this.target = target;
        for (int rows = 1; rows <= MOST_ROWS; rows *= 2) {
            int count = rows;
            statements.add(new StatementCache(columns -> target.prepare(sql(columns, count))));
        }
    }

    /** Whether one statement is quicker than several. It is not if each row sends a page of an index to the statement journal. */
    boolean isQuicker(List<Column> columns) {
        // Only for several rows does SQLite compile the foreign keys that refer to the table, and one may be broken.
        compiles = compiles == null ? target.database().canPrepare(sql(columns, 2)) : compiles;
        if (!compiles) {
            return false;
        }
        Program program = statements.get(1).get(columns).program();
        // Under the triggers of --undo, a single row needs that journal too.
        return target.table().indexes().isEmpty() || program.firesTriggers() || !program.abortsDespiteOrFail();
    }

    /**
     * Inserts rows with the same columns, and returns what changes() then says. OR FAIL keeps the rows before the first
     * that SQLite refuses.
     *
     * @param rows as many as a power of two
     */
    long execute(List<Tuple> rows) {
        List<Column> columns = rows.get(0).columns();
        Value[] parameters = new Value[rows.size() * columns.size()];
        int next = 0;
        for (Tuple row : rows) {
            for (Value value : row.values()) {
                parameters[next++] = value;
            }
        }
        Statement statement =
                statements.get(Integer.numberOfTrailingZeros(rows.size())).get(columns);
        long before = target.database().totalChanges();
        try {
            return statement.update(parameters);
        } catch (SqliteFailure failure) {
            if (!Write.isCausedByRow(failure)) {
                throw failure;
            }
            // If a value could not even be bound, changes() still tells of an earlier statement.
            return target.database().totalChanges() == before
                    ? 0
                    : target.database().integer("SELECT changes()");
        }
    }

    /** Under OR ABORT, SQLite would always write each changed page to a statement journal. */
    private String sql(List<Column> columns, int rows) {
        return "INSERT OR FAIL INTO " + target.table().quoted() + RowWriter.valuesClause(columns, rows);
    }
}
