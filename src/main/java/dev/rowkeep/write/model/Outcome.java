package dev.rowkeep.write.model;

import dev.rowkeep.input.Row;
import java.util.List;

/** What became of one row. */
public sealed interface Outcome {
    /** The line of a stored row that the input did not name. */
    long NO_LINE = 0;

    enum Kind {
        INSERTED,
        UPDATED,
        UNCHANGED,
        SKIPPED,
        DELETED,
        CONFLICT
    }

    /** The physical line on which the row starts. */
    long line();

    Kind kind();

    /** An outcome other than a conflict. */
    sealed interface Accepted extends Outcome {
        Identity row();
    }

    record Inserted(long line, Identity row) implements Accepted {
        @Override
        public Kind kind() {
            return Kind.INSERTED;
        }
    }

    record Updated(long line, Identity row, List<Change> changes) implements Accepted {
        @Override
        public Kind kind() {
            return Kind.UPDATED;
        }
    }

    record Unchanged(long line, Identity row) implements Accepted {
        @Override
        public Kind kind() {
            return Kind.UNCHANGED;
        }
    }

    /** A row that an option, named in the message, left out. */
    record Skipped(long line, Identity row, String message) implements Accepted {
        public static Skipped byFilter(long line) {
            return new Skipped(line, new Identity(null, Tuple.EMPTY), Row.FILTERED_OUT);
        }

        @Override
        public Kind kind() {
            return Kind.SKIPPED;
        }
    }

    record Deleted(long line, Identity row) implements Accepted {
        @Override
        public Kind kind() {
            return Kind.DELETED;
        }
    }

    /** A row that was refused, with the values that it gave. */
    record Conflict(long line, Tuple values, Problem problem) implements Outcome {
        @Override
        public Kind kind() {
            return Kind.CONFLICT;
        }

        public boolean namesNewRow() {
            return problem.matches().stream().anyMatch(Match::isNew);
        }

        /** The conflict as it reads after a rollback. */
        public Conflict withoutNewRowids() {
            return new Conflict(
                    line,
                    values,
                    problem.withMatches(problem.matches().stream()
                            .map(Match::withoutNewRowid)
                            .toList()));
        }
    }
}
