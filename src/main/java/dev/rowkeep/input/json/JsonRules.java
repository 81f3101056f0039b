package dev.rowkeep.input.json;

import org.jspecify.annotations.Nullable;

/**
 * What the user says about a JSON input.
 *
 * @param path the names that lead to the rows, joined by dots; null to look for a wrapper
 * @param flatten whether the members of nested objects become columns
 * @param mustBeWhole whether the stored rows that the input lacks are deleted or marked
 */
public record JsonRules(@Nullable String path, boolean flatten, boolean mustBeWhole) {
    /** Also takes the spellings of jq and JSONPath: {@code .result.items[]} and {@code $.pages[0].items[*]}. */
    public JsonRules {
        if (path != null) {
            path = path.replaceAll("\\[\\*?]", "")
                    .replaceAll("\\[(\\d+)]", ".$1")
                    .replaceFirst("^(\\$$|\\$?\\.+)", "");
        }
    }
}
