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
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Table;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.model.Listener;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.model.Summary;
import java.util.ArrayList;
import java.util.List;

/** Upserts an input's rows into a provider, one after the other. Nothing can be undone, so every outcome stands. */
public final class ProviderUpsertRun {
    private final ProviderClient content;
    private final Listener listener;
    private final Step step;
    private final boolean dryRun;

    public ProviderUpsertRun(
            ProviderClient content, RunPolicy.OnConflict onConflict, boolean dryRun, Listener listener) {
        this.content = content;
        this.dryRun = dryRun;
        this.listener = listener;
        step = new Step(content.uri().toString(), onConflict, listener);
    }

    /** A provider has no schema to read, so the input's columns stand in for it. They have no affinity, which keeps values as given. */
    public static TableForInput target(ContentUri uri, Input input, List<String> keyLists) {
        List<Column> columns = new ArrayList<>();
        for (NewColumn column : input.findNewColumns(TableForInput.newTable(List.of()))) {
            columns.add(Column.plain(columns.size(), column.name(), Affinity.NONE));
        }
        Table table = Table.ofColumns(uri.toString(), Table.Type.VIEW, false, columns, "");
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

    public Summary run(TableForInput target, RowSource rows, Notices notices) {
        ItemUpsert upsert =
                new ItemUpsert(content, requireNonNull(target.table()), target.keyColumns(), dryRun, notices);
        try {
            upsertAll(upsert, rows);
            return summarize(!step.hasConflicts());
        } catch (Failure failure) {
            if (!upsert.hasWritten()) {
                throw failure;
            }
            String advice = failure.advice() + "\nThe first row that is not listed may have been written too."
                    + " Running the command again finishes the job.";
            Failure.Kind kind = step.tally().accepted() > 0 ? Failure.Kind.PARTIAL : failure.kind();
            return summarize(false).endedBy(new Failure(kind, failure.getMessage(), advice).causedBy(failure));
        }
    }

    private void upsertAll(ItemUpsert upsert, RowSource rows) {
        try {
            for (Row row = rows.next(); row != null; row = rows.next()) {
                Outcome outcome = upsert.upsert(row);
                if (outcome instanceof Outcome.Accepted) {
                    step.noteLastRow(row, 0);
                }
                step.accept(step.countRow(), outcome, Origin.Line.in(null));
                listener.progress(step.rowsRead(), rows.fractionRead());
            }
        } catch (Step.Stop stop) {
            while (rows.next() != null) {
                step.countRow();
            }
        }
        if (step.rowsRead() == step.tally().total()) {
            step.noteLastRow(null, 0);
        }
    }

    private Summary summarize(boolean isWhole) {
        step.noteCommitted();
        return step.summarize(isWhole ? Summary.Fate.ALL_KEPT : Summary.Fate.REFUSED, dryRun);
    }
}
