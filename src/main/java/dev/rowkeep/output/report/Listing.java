package dev.rowkeep.output.report;

import dev.rowkeep.write.model.Outcome;

/** Which rows a report lists. */
public enum Listing {
    ALL,
    CHANGED,
    CONFLICTS,
    NONE;

    boolean includes(Outcome.Kind kind) {
        return switch (this) {
            case ALL -> true;
            case CHANGED -> kind != Outcome.Kind.UNCHANGED && kind != Outcome.Kind.SKIPPED;
            case CONFLICTS -> kind == Outcome.Kind.CONFLICT;
            case NONE -> false;
        };
    }
}
