package dev.rowkeep.merge;

import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Tally;
import java.util.List;

/** What a merge did to one table, summed over all sources. */
public final class TableSummary {
    private final TablePlan plan;
    private final boolean hasBase;
    private final Tally tally = new Tally();
    private long changedIds;
    private boolean matchedWholeRows;

    TableSummary(TablePlan plan, boolean hasBase) {
        this.hasBase = hasBase;
        this.plan = plan;
    }

    public String name() {
        return plan.name();
    }

    /** The keys by which rows were matched. A primary key decides alone. Empty if the table has none. */
    public List<List<String>> keys() {
        if (plan.isMatchedByEntry()) {
            return List.of(Column.names(plan.identifying()));
        }
        if (hasBase) {
            return List.of(Column.names(plan.table().primaryKey()));
        }
        boolean byPrimaryKey =
                !plan.keys().isEmpty() && plan.keys().get(0).equals(plan.table().primaryKey());
        return plan.keys().stream()
                .limit(byPrimaryKey ? 1 : Long.MAX_VALUE)
                .map(Column::names)
                .toList();
    }

    /** Whether some rows were matched by all their columns. */
    public boolean matchedWholeRows() {
        return matchedWholeRows;
    }

    /** Whether the merge had a base, and so may have deleted rows. */
    public boolean hasBase() {
        return hasBase;
    }

    public Tally tally() {
        return tally;
    }

    /** How many rows have another id here than in their source. A mere rowid counts only in a virtual table. */
    public long changedIds() {
        return plan.declaresLocalId() || plan.stored().type() == Table.Type.VIRTUAL ? changedIds : 0;
    }

    TablePlan plan() {
        return plan;
    }

    void add(Outcome outcome, MergedRow row) {
        tally.add(outcome);
        if (outcome instanceof Outcome.Accepted
                && !row.sourceId().isNull()
                && !(hasBase && row.id().isNull())
                && !row.id().isNull()
                && !row.id().equals(row.sourceId())) {
            changedIds++;
        }
    }

    void noteWholeRows() {
        matchedWholeRows = !plan.isMatchedByEntry();
    }
}
