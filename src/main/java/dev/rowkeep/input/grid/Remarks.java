package dev.rowkeep.input.grid;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Place;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Prints each kind of note or warning about rows once, with the line of the first. */
final class Remarks {
    private final String inputName;
    private final @Nullable Notices notices;
    private final Set<String> made = new HashSet<>();

    /** @param notices null for a pass that only looks ahead, and so must say nothing */
    Remarks(String inputName, @Nullable Notices notices) {
        this.inputName = inputName;
        this.notices = notices;
    }

    void noteOnce(long line, String remark) {
        if (notices != null && made.add(remark)) {
            notices.note(new Place(inputName, line) + " " + remark);
        }
    }

    void warnOnce(Warning kind, long line, String subject, String remark) {
        if (notices != null && made.add(remark)) {
            notices.warn(kind, new Place(inputName, line) + ": " + subject + " " + remark);
        }
    }
}
