package dev.rowkeep.cli.shared;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.upsert.outcome.Summary;

/** The exit statuses that scripts rely on. */
public enum ExitStatus {
    DONE(0),
    /** Conflicts with nothing written, errors from keys-check, or differences from diff. */
    CONFLICTS(1),
    USAGE(2),
    PARTIAL(3),
    INPUT(4),
    DATABASE(5),
    LOCKED(6),
    DEVICE(7),
    BUG(70);

    private final int code;

    ExitStatus(int code) {
        this.code = code;
    }

    public static ExitStatus of(Failure failure) {
        return switch (failure.kind()) {
            case CONFLICT -> CONFLICTS;
            case USAGE -> USAGE;
            case PARTIAL -> PARTIAL;
            case INPUT -> INPUT;
            case DATABASE -> DATABASE;
            case LOCKED -> LOCKED;
            case DEVICE -> DEVICE;
        };
    }

    public static ExitStatus of(Summary summary) {
        return switch (summary.fate()) {
            case ALL_KEPT, NOTHING_TO_KEEP -> DONE;
            case PARTLY_KEPT -> PARTIAL;
            case REFUSED -> CONFLICTS;
        };
    }

    public int code() {
        return code;
    }
}
