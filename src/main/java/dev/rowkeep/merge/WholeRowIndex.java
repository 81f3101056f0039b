package dev.rowkeep.merge;

import dev.rowkeep.merge.plan.Reference;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.RowHashIndex;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the stored row that equals a source row without a key, through a {@link RowHashIndex} of the compared columns. */
final class WholeRowIndex {
    /** Stands for a row's reference to itself, since the id in it differs between the files. */
    private static final Value OWN_ID = Value.of(new byte[0]);

    private final TablePlan plan;
    private final List<Column> compared;
    private final RowHashIndex index;

    /** The hashes of the rows that were taken. Null where twins do no harm, because nothing refers to them. */
    private final @Nullable String taken;

    private final Database database;
    private boolean sawTwins;

    /** Indexes the rows that the table has now. */
    WholeRowIndex(WrittenTable target, TablePlan plan, boolean isParent, Predicate<RowAddress> isCandidate) {
        database = target.database();
        taken = isParent ? database.createTemporaryTable("taken", "(hash INTEGER PRIMARY KEY)") : null;
        this.plan = plan;
        compared = plan.identifying();
        index = new RowHashIndex(target);
        index.limitTo(isCandidate);
        index.fill(compared.stream().map(this::comparedSql).toList(), lacksKey(), values -> values);
    }

    /** The address of the first equal stored row that no source row has taken yet. */
    Optional<RowAddress> take(SourceRow row) {
        Value[] values = new Value[compared.size()];
        for (int i = 0; i < values.length; i++) {
            Column column = compared.get(i);
            values[i] = column.equals(plan.localId())
                    ? row.value(column)
                    : row.holdsOwnId(column, plan.localId()) ? OWN_ID : row.translated(column);
        }
        Optional<RowHashIndex.Entry> found = index.find(values, any -> true);
        found.ifPresent(index::take);
        if (taken != null && !sawTwins) {
            Value hash = RowHashIndex.hash(values);
            sawTwins = found.isEmpty()
                    ? database.statement("SELECT 1 FROM " + taken + " WHERE hash = ?")
                            .hasRow(hash)
                    : database.statement("INSERT OR IGNORE INTO " + taken + " VALUES (?)")
                                            .update(hash)
                                    == 0
                            || index.find(values, any -> true).isPresent();
        }
        return found.map(RowHashIndex.Entry::address);
    }

    /** Whether a stored row was taken that has an equal in either file, in a table that rows refer to. */
    boolean sawTwins() {
        return sawTwins;
    }

    /** The condition that leaves out the rows which the table's first key identifies, to keep the index small. */
    private String lacksKey() {
        return plan.keys().isEmpty()
                ? "1"
                : Sql.join(
                        plan.keys().get(0),
                        column -> "t." + column.quoted() + " IS NULL OR " + holdsOwnId(column),
                        " OR ");
    }

    private String comparedSql(Column column) {
        return "iif(" + holdsOwnId(column) + ", " + OWN_ID.literal() + ", t." + column.quoted() + ")";
    }

    private String holdsOwnId(Column column) {
        Column id = plan.localId();
        return id != null && plan.references().contains(new Reference(List.of(column), plan.name(), List.of(id)))
                ? "t." + column.quoted() + " = t." + id.quoted()
                : "0";
    }
}
