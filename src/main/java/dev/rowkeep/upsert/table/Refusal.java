package dev.rowkeep.upsert.table;

import dev.rowkeep.upsert.outcome.Problem;
import dev.rowkeep.upsert.outcome.Reason;

/** A row cannot be written. Nothing of it has been stored. */
public final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    public Refusal(Problem problem) {
        super(problem.message(), null, false, false);
        this.problem = problem;
    }

    public Refusal(Reason reason, String message, String advice) {
        this(new Problem(reason, message, advice));
    }

    public Problem problem() {
        return problem;
    }
}
