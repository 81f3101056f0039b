package dev.rowkeep.write.model;

/** A row cannot be written. Nothing of it has been stored. */
public final class RowConflict extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    public RowConflict(Problem problem) {
        super(problem.message(), null, false, false);
        this.problem = problem;
    }

    public RowConflict(Reason reason, String message, String advice) {
        this(new Problem(reason, message, advice));
    }

    public Problem problem() {
        return problem;
    }
}
