package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.write.model.Summary;

/** The exit statuses that scripts rely on. */
public enum ExitStatus {
    DONE(0, "Done."),
    CONFLICTS(1, "Conflicts, and nothing was written. Also what keys-check, diff and room check find."),
    USAGE(2, "Wrong usage."),
    PARTIAL(3, "Some rows were committed and others were not."),
    INPUT(4, "The input cannot be read."),
    DATABASE(5, "The database cannot be used."),
    LOCKED(6, "The database stayed locked."),
    DEVICE(7, "adb or the device failed."),
    BUG(70, "A bug in rowkeep.");

    private final int code;
    private final String meaning;

    ExitStatus(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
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

    /** Call this once the report is printed. It throws the failure that ended the run, if one did. */
    public static ExitStatus of(Summary summary) {
        if (summary.failure() != null) {
            throw summary.failure();
        }
        return switch (summary.fate()) {
            case ALL_KEPT, NOTHING_TO_KEEP -> DONE;
            case PARTLY_KEPT -> PARTIAL;
            case REFUSED -> CONFLICTS;
        };
    }

    public int code() {
        return code;
    }

    public String meaning() {
        return meaning;
    }
}
