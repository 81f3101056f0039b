package dev.rowkeep.write.statement;

import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Reason;

/** A trigger rolled back the whole transaction. Nothing more may be written, for it would commit by itself. */
public final class TransactionEnded extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    TransactionEnded(String detail) {
        super(detail, null, false, false);
        problem = new Problem(
                Reason.TRIGGER,
                "a trigger rolled back the whole transaction: " + detail,
                "No option lets a run go on after that. Correct or remove this row.");
    }

    public Problem problem() {
        return problem;
    }
}
