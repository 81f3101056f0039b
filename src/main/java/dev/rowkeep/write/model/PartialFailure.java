package dev.rowkeep.write.model;

import dev.rowkeep.failure.Failure;

/** A failure after {@code --commit-every} had already committed rows. */
public final class PartialFailure extends Failure {
    private static final long serialVersionUID = 1L;

    private final transient Summary summary;

    public PartialFailure(Failure cause, Summary summary, boolean appends) {
        super(
                Kind.PARTIAL,
                cause.getMessage(),
                cause.advice() + "\nThe rows up to line " + summary.lastLine()
                        + (summary.lastFile() == null ? "" : " of " + summary.lastFile())
                        + (summary.dryRun() ? " would have been committed." : " are committed.")
                        + (appends
                                ? " Take those out of the input before you run it again, or --append will add them twice."
                                : " Once the cause is gone, running the command again finishes the job."));
        this.summary = summary;
        initCause(cause);
    }

    public Summary summary() {
        return summary;
    }
}
