package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Failure;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one preview that all columns share. It starts when a value is ambiguous, and goes no further than it must. */
final class Lookahead {
    private final Supplier<Preview> opener;
    private @Nullable Preview preview;
    private @Nullable Failure failure;
    private boolean ended;

    Lookahead(Supplier<Preview> opener) {
        this.opener = opener;
    }

    /** Reads on until the question is settled or the input ends. */
    void search(BooleanSupplier settled) {
        advance(settled, true);
        if (failure != null && !settled.getAsBoolean()) {
            throw failure;
        }
    }

    /** Like {@link #search}, but gives up at a pause in a pipe, and leaves an error to the first pass. */
    void glance(BooleanSupplier settled) {
        advance(settled, false);
    }

    private void advance(BooleanSupplier settled, boolean waits) {
        try {
            if (preview == null) {
                preview = opener.get();
            }
            while (!ended && !settled.getAsBoolean() && (waits || preview.arrivesSoon())) {
                ended = !preview.showNextRow();
            }
        } catch (Failure unreadable) {
            failure = unreadable;
            ended = true;
        }
    }
}
