package dev.rowkeep.input.text;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The regular files of one input. It keeps few of them open at a time, and tells whether they have changed. */
public final class InputFiles {
    static final String WAIT_FOR_WRITER = "Run again when the program that writes it has finished.";

    /** Far below 256, the lowest limit of open files that is usual. */
    private static final int MOST_OPEN = 32;

    private final List<FileBytes> all = new ArrayList<>();
    private final Deque<FileBytes> open = new ArrayDeque<>();

    /** See {@link dev.rowkeep.input.Input#checkUnchanged}. */
    public void checkUnchanged(boolean mustBeWhole, Notices notices) {
        for (FileBytes file : all) {
            try {
                file.requireSameBytes();
                if (file.hasGrown()) {
                    String grew = file.name() + " grew while it was read";
                    if (mustBeWhole) {
                        throw Failure.input(grew + ", so it cannot tell which rows are missing", WAIT_FOR_WRITER);
                    }
                    notices.warn(Warning.INPUT_GREW, grew + ", so its last rows may be left out or cut short");
                }
            } catch (IOException error) {
                throw TextSource.unreadable(file.name(), error);
            }
        }
    }

    void add(FileBytes file) {
        all.add(file);
        file.setOwner(this);
        noteOpened(file);
    }

    void noteOpened(FileBytes file) {
        open.add(file);
        if (open.size() > MOST_OPEN) {
            FileBytes oldest = open.remove();
            try {
                oldest.release();
            } catch (IOException error) {
                throw TextSource.unreadable(oldest.name(), error);
            }
        }
    }
}
