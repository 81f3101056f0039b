package dev.rowkeep.cli.command;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.cli.option.BatchStep;
import dev.rowkeep.cli.option.RejectsOption;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.input.Input;
import dev.rowkeep.output.report.BatchReport;
import dev.rowkeep.output.report.Report;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.upsert.Batch;
import dev.rowkeep.upsert.UpsertRun;
import dev.rowkeep.write.WriteRun;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An {@code import} or {@code upsert} as a line of a batch. */
final class UpsertStep implements BatchStep {
    private final long line;
    private final UpsertRun.Options options;
    private final List<String> inputs;
    private final RejectsOption rejects;
    private final Supplier<Input> openInput;
    private final Report report;
    private @Nullable Input input;
    private @Nullable UpsertRun upsert;

    UpsertStep(
            long line,
            UpsertRun.Options options,
            List<String> inputs,
            RejectsOption rejects,
            Supplier<Input> openInput,
            Report report) {
        this.line = line;
        this.options = options;
        this.inputs = inputs;
        this.rejects = rejects;
        this.openInput = openInput;
        this.report = report;
    }

    @Override
    public List<String> inputs() {
        return inputs;
    }

    @Override
    public RejectsOption rejects() {
        return rejects;
    }

    @Override
    public boolean createsDatabase() {
        return options.create();
    }

    @Override
    public Optional<UpsertRun.Options> findUpsert() {
        return Optional.of(options);
    }

    @Override
    public void open() {
        input = openInput.get();
    }

    @Override
    public boolean checkNames(Schema schema) {
        if (options.create() && schema.findTable(options.table()).isEmpty()) {
            return false;
        }
        Table table = schema.table(options.table());
        if (requireNonNull(input).addsColumns()) {
            return false;
        }
        Names.split(options.rows().key(), table.columnNames()).stream()
                .filter(name -> !table.isRowidName(name))
                .forEach(table::column);
        return true;
    }

    @Override
    public void run(Batch batch) {
        upsert = batch.prepare(requireNonNull(input), options, report);
        batch.upsertRows(upsert);
    }

    @Override
    public void deleteMissingRows(Batch batch) {
        batch.deleteMissingRows(requireNonNull(upsert));
    }

    @Override
    public Optional<BatchReport.Line> findResult(WriteRun run, List<Warnings.Entry> warnings) {
        return Optional.ofNullable(upsert)
                .map(done -> run.summarize(done.step()))
                .map(summary -> new BatchReport.Line(line, summary.table(), report, summary, warnings, json -> {}));
    }

    @Override
    public void close() {
        try (report) {
            if (input != null) {
                input.close();
            }
        }
    }
}
