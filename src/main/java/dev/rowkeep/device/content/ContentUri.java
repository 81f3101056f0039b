package dev.rowkeep.device.content;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code content://AUTHORITY/PATH/ID?PARAMETERS}. With an id it names one item, and without one a directory.
 *
 * @param path empty, or starting with a slash; without the id
 * @param parameters the query and fragment as they were given, with their leading sign
 */
public record ContentUri(String authority, String path, OptionalLong id, String parameters) {
    private static final Pattern FORM =
            Pattern.compile("content://([^/?#\\s\\x00]+)([^?#\\x00]*?)(?:/(0|[1-9]\\d*))?/*([?#][^\\x00]*)?");

    public static ContentUri parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw notAUri(text);
        }
        try {
            OptionalLong id =
                    parts.group(3) == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(parts.group(3)));
            return new ContentUri(parts.group(1), parts.group(2), id, requireNonNullElse(parts.group(4), ""));
        } catch (NumberFormatException tooLong) {
            throw notAUri(text).causedBy(tooLong);
        }
    }

    public boolean isItem() {
        return id.isPresent();
    }

    ContentUri item(long itemId) {
        return new ContentUri(authority, path, OptionalLong.of(itemId), parameters);
    }

    @Override
    public String toString() {
        return "content://" + authority + path + (id.isPresent() ? "/" + id.getAsLong() : "") + parameters;
    }

    private static Failure notAUri(String text) {
        return Failure.usage(
                text + " is not a content URI",
                "Write content://AUTHORITY/PATH for a directory, and add /ID, a 64-bit number, for one item.");
    }
}
