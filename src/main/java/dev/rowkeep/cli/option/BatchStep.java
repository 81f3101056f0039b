package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Warnings;
import dev.rowkeep.output.report.BatchReport;
import dev.rowkeep.output.report.Listing;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.upsert.Batch;
import dev.rowkeep.upsert.UpsertRun;
import dev.rowkeep.write.WriteRun;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The work of one line of a batch. The methods are called in the order in which they stand here. */
public interface BatchStep extends AutoCloseable {
    /** A command that can be a line of a batch. */
    interface Command {
        /** Checks the options, and reads nothing. */
        BatchStep asStep(Context context, Settings settings);
    }

    /**
     * What the batch decides for a line.
     *
     * @param listing null unless the batch has {@code --rows}
     */
    record Settings(long line, boolean dryRun, @Nullable Listing listing, BatchReport report) {}

    /** The files that it reads, with "-" for standard input. */
    List<String> inputs();

    /** Null for a command without that option. */
    default @Nullable RejectsOption rejects() {
        return null;
    }

    /** Whether it has {@code --create}. */
    boolean createsDatabase();

    /** What it upserts into and how; empty for a script. */
    default Optional<UpsertRun.Options> findUpsert() {
        return Optional.empty();
    }

    /** Opens the files. */
    void open();

    /** Fails for a name that the schema lacks. Returns false if the step may change the schema for later ones. */
    boolean checkNames(Schema schema);

    void run(Batch batch);

    default void deleteMissingRows(Batch batch) {}

    /** Empty if the batch ended before this step. */
    Optional<BatchReport.Line> findResult(WriteRun run, List<Warnings.Entry> warnings);

    @Override
    void close();
}
