package dev.rowkeep.upsert;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.input.Row;
import dev.rowkeep.write.Step;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.RunPolicy;
import dev.rowkeep.write.statement.ForeignKeyIndexes;
import dev.rowkeep.write.table.WrittenTable;
import org.jspecify.annotations.Nullable;

/** What follows the updates of a step: their warnings, {@code --max-update}, and the indexes that a changed key needs. */
final class UpdateChecks {
    private final WrittenTable target;
    private final Step step;
    private final boolean defersUnique;
    private final UpdateWarnings warnings;
    private final @Nullable UpdateGuard guard;
    private final ForeignKeyIndexes childIndexes;

    UpdateChecks(WrittenTable target, Step step, RunPolicy policy, Notices notices) {
        this.target = target;
        this.step = step;
        defersUnique = policy.defersUnique();
        warnings = new UpdateWarnings(target, notices);
        guard = policy.maxUpdate() == null ? null : new UpdateGuard(target, policy.maxUpdate());
        childIndexes = new ForeignKeyIndexes(target.database(), target.schema());
    }

    void note(Row row, Outcome.Updated updated) {
        warnings.check(row, updated);
        if (guard != null) {
            guard.note(row, updated);
        }
        childIndexes.countUpdate(target.table(), updated.changes());
    }

    void afterInput() {
        // With --defer-unique the user has said that unique values move.
        if (!defersUnique) {
            warnings.finish(step.tally());
        }
        beforeCommit();
    }

    void beforeCommit() {
        childIndexes.drop();
        if (guard != null && !step.forbidsCommit()) {
            guard.check(step.tally().count(Outcome.Kind.UPDATED));
        }
    }
}
