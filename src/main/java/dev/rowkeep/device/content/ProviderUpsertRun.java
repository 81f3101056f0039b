package dev.rowkeep.device.content;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Input;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.Row;
import dev.rowkeep.input.RowSource;
import dev.rowkeep.input.TableForInput;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ConflictClause;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Table;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Summary;
import dev.rowkeep.write.model.Tally;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Upserts an input's rows into a provider, one after the other. Nothing can be undone, so every outcome stands. */
public final class ProviderUpsertRun {
    private final ProviderClient content;
    private final Policy policy;
    private final Listener listener;
    private final Tally tally = new Tally();
    private long lastLine = Outcome.NO_LINE;

    public record Policy(boolean stopAtConflict, boolean dryRun) {}

    /**
     * How the run ended.
     *
     * @param failure what cut it short after it had written
     */
    public record Result(Summary summary, @Nullable Failure failure) {}

    public ProviderUpsertRun(ProviderClient content, Policy policy, Listener listener) {
        this.content = content;
        this.policy = policy;
        this.listener = listener;
    }

    /** A provider has no schema to read, so the input's columns stand in for it. They have no affinity, which keeps values as given. */
    public static TableForInput target(ContentUri uri, Input input, List<String> keyLists) {
        List<Column> columns = new ArrayList<>();
        for (NewColumn column : input.findNewColumns(TableForInput.newTable(List.of()))) {
            columns.add(new Column(
                    columns.size(),
                    column.name(),
                    "",
                    Affinity.NONE,
                    "BINARY",
                    false,
                    ConflictClause.ABORT,
                    null,
                    null));
        }
        Table table = new Table(
                uri.toString(),
                Table.Type.VIEW,
                Table.Rowid.NONE,
                false,
                columns,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                "");
        Selection.requireUsable(table.columnNames());
        List<String> key = Names.split(keyLists, table.columnNames());
        for (String name : key) {
            if (table.findColumn(name).isEmpty()) {
                throw Failure.usage(
                        input.name() + " does not give the key column " + name,
                        Suggestions.advise(name, table.columnNames(), "given columns"));
            }
        }
        return TableForInput.withoutDatabase(table, key);
    }

    public Result run(TableForInput target, RowSource rows, Notices notices) {
        ItemUpsert upsert =
                new ItemUpsert(content, requireNonNull(target.table()), target.keyColumns(), policy.dryRun(), notices);
        try {
            long skipped = upsertAll(upsert, rows);
            return new Result(summary(tally.paddedTo(tally.total() + skipped), skipped > 0), null);
        } catch (Failure failure) {
            if (!upsert.hasWritten()) {
                throw failure;
            }
            String advice = failure.advice() + "\nThe first row that is not listed may have been written too."
                    + " Running the command again finishes the job.";
            Failure.Kind kind = tally.accepted() > 0 ? Failure.Kind.PARTIAL : failure.kind();
            Failure explained = new Failure(kind, failure.getMessage(), advice).causedBy(failure);
            return new Result(summary(tally, true), explained);
        }
    }

    /** Returns how many rows were left out after a conflict. */
    private long upsertAll(ItemUpsert upsert, RowSource rows) {
        long skipped = 0;
        for (Row row = rows.next(); row != null; row = rows.next()) {
            if (policy.stopAtConflict() && tally.conflicts() > 0) {
                skipped++;
                continue;
            }
            Outcome outcome = upsert.upsert(row);
            listener.outcome(tally.total(), null, outcome);
            tally.add(outcome);
            lastLine = outcome instanceof Outcome.Accepted ? row.line() : lastLine;
            listener.progress(tally.total());
        }
        return skipped;
    }

    private Summary summary(Tally counts, boolean cutShort) {
        boolean whole = !cutShort && tally.conflicts() == 0;
        Summary.Fate fate =
                whole ? Summary.Fate.ALL_KEPT : tally.accepted() > 0 ? Summary.Fate.PARTLY_KEPT : Summary.Fate.REFUSED;
        return new Summary(
                content.uri().toString(),
                counts,
                fate,
                policy.dryRun(),
                tally.total(),
                cutShort ? lastLine : Outcome.NO_LINE,
                List.of());
    }
}
