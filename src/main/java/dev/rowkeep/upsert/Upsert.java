package dev.rowkeep.upsert;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.VirtualTable;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.upsert.row.KeyMatch;
import dev.rowkeep.upsert.row.RowMatcher;
import dev.rowkeep.upsert.row.RowUpsert;
import dev.rowkeep.upsert.row.SeenRows;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RowConflict;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.statement.TransactionEnded;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Optional;

/** The engine for one table, a row at a time. {@link RowUpsert} holds the algorithm, and {@link UpsertRun} takes a whole input. */
public final class Upsert {
    final RowWriter writer;
    final RowPolicy policy;
    final RowMatcher matcher;
    final SeenRows seen;
    final RowUpsert upsert;
    private final Notices notices;

    Upsert(RowWriter writer, RowPolicy policy, Notices notices) {
        WrittenTable target = writer.target();
        this.writer = writer;
        this.notices = notices;
        this.policy = policy;

        requireText(target.table(), policy);
        matcher = new RowMatcher(target, policy);
        seen = new SeenRows(target, policy);
        upsert = new RowUpsert(policy, matcher, writer, seen, notices);
    }

    /**
     * Prepares to upsert single rows through a writer, for commands that write several tables in one transaction.
     * Nothing here commits. Each method returns a conflict as an outcome, and may throw {@link TransactionEnded}.
     */
    public static Upsert rowsInto(RowWriter writer, RowPolicy policy, Notices notices) {
        return new Upsert(writer, policy, notices);
    }

    public boolean hasKey() {
        return !matcher.matchKeys().isEmpty();
    }

    /** Finds the row by its key, then updates or inserts it. */
    public Outcome upsert(Row row) {
        return upsert.upsert(row);
    }

    /** Inserts the row without looking for it. It needs no key. */
    public Outcome insert(Row row) {
        return upsert.upsert(row, same -> KeyMatch.NONE);
    }

    /** Upserts the row as if its key had found the stored row at this address. */
    public Outcome update(Row row, RowAddress address) {
        return upsert.upsert(row, same -> matcher.matchAt(row, address));
    }

    /** The stored row that the row's key finds. Nothing is written or remembered. */
    public Optional<RowAddress> find(Row row) throws RowConflict {
        return Optional.ofNullable(matcher.find(row).stored()).map(StoredRow::address);
    }

    /** A full-text table with {@code content=} indexes what it is given, but neither stores it nor finds it by a key. */
    private static void requireText(Table table, RowPolicy policy) {
        String content =
                table.findVirtual().flatMap(VirtualTable::findContentOption).orElse(null);
        if (content != null && !content.isEmpty()) {
            throw Failure.usage(
                    table.name() + " is only the full-text index of " + content
                            + ", so rows written to it would be stored nowhere",
                    "Write to " + content
                            + ". If no trigger keeps the index in step, rebuild it afterwards: INSERT INTO %1$s(%1$s) VALUES ('rebuild')"
                                    .formatted(Sql.quote(table.name())));
        }
        if (content != null && (!policy.append() || !policy.key().isEmpty())) {
            throw Failure.usage(
                    table.name()
                            + " is a contentless full-text index, so it has no values by which to find a stored row",
                    "Write to the table that holds the text, or add to the index with --append and no --key.");
        }
    }

    /** An upsert with a writer of its own, which knows the same keys and seen rows. */
    RowUpsert with(RowWriter.ForeignKeys foreignKeys) {
        return new RowUpsert(policy, matcher, RowWriter.of(writer.target(), foreignKeys), seen, notices);
    }
}
