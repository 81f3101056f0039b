package dev.rowkeep.input.json;

import com.fasterxml.jackson.core.JsonParser;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Place;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Notices a page that a server failed to fill, whose rows would then be deleted as missing.
 *
 * <p>{@code null} in place of the list proves nothing, since Go's servers write an empty list so. An error beside it does.
 */
final class ReplyCheck {
    private static final Set<String> NO_ERROR = Set.of("null", "false", "0", "\"\"", "[]", "{}");

    private final String input;
    private final String path;
    private final boolean mustBeWhole;
    private final @Nullable Notices notices;
    private final Deque<Content> entered = new ArrayDeque<>();
    private boolean warned;

    /** What has been seen inside one object or array on the way to the rows. */
    private static final class Content {
        private @Nullable String error;
        private long errorLine;
        private long nullLine;
        private boolean hasList;
    }

    /** @param notices null in a pass that prints nothing */
    ReplyCheck(String input, String path, boolean mustBeWhole, @Nullable Notices notices) {
        this.input = input;
        this.path = path;
        this.mustBeWhole = mustBeWhole;
        this.notices = notices;
    }

    void enter() {
        entered.push(new Content());
    }

    /** Skips the value at the parser's token, which lies beside the path. */
    void skip(JsonParser parser) throws IOException {
        String name = parser.currentName();
        if (!"error".equalsIgnoreCase(name) && !"errors".equalsIgnoreCase(name)) {
            parser.skipChildren();
            return;
        }
        long line = parser.currentTokenLocation().getLineNr();
        String value = JsonText.copy(parser);
        if (!NO_ERROR.contains(value)) {
            entered.element().error = name + " " + Place.excerpt(value.replace("\"", ""));
            entered.element().errorLine = line;
        }
    }

    void seeList() {
        if (!entered.isEmpty()) {
            entered.element().hasList = true;
        }
    }

    void seeNull(long line) {
        if (!entered.isEmpty()) {
            entered.element().nullLine = line;
        }
    }

    /** Judges an object or array at its end, since an error may stand after the list. */
    void leave(PathStep step) {
        Content content = entered.pop();
        boolean lacksRows = content.nullLine > 0 || !content.hasList;
        // Further inside, a field called error is more likely the data of an order or a job.
        if (content.error != null && (content.nullLine > 0 || (lacksRows ? isPage(step) : !isInList(step)))) {
            String message = new Place(input, content.errorLine) + ": the reply has the " + content.error
                    + (lacksRows ? " in place of " + path : ", so it may lack rows");
            if (lacksRows && mustBeWhole) {
                throw Failure.input(message, "Its rows would be taken for missing. Fetch it again.");
            }
            warn(message);
        }
        Content outer = entered.peek();
        if (outer != null) {
            outer.hasList |= content.hasList;
            outer.nullLine = outer.nullLine > 0 ? outer.nullLine : content.nullLine;
        } else if (content.nullLine > 0 && mustBeWhole) {
            warn(new Place(input, content.nullLine) + ": " + path + " is null, which is taken for no rows."
                    + " If the server failed there, stored rows are wrongly taken for missing");
        }
    }

    /** Whether this is a top-level value, or an item of a top-level array, as {@code jq --slurp} joins pages. */
    private static boolean isPage(PathStep step) {
        return step.depth() <= 2 && step.name() == null;
    }

    private static boolean isInList(PathStep step) {
        PathStep outer = step.outer();
        return outer != null && (step.name() == null || outer.isKeyedList() || isInList(outer));
    }

    private void warn(String message) {
        if (notices != null && !warned) {
            notices.warn(Warning.REPLY_INCOMPLETE, message);
        }
        warned = true;
    }
}
