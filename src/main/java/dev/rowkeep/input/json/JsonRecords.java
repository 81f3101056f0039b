package dev.rowkeep.input.json;

import dev.rowkeep.input.text.Lines;
import dev.rowkeep.input.text.Source;
import org.jspecify.annotations.Nullable;

/** The objects of a JSON input, one at a time: one object, an array of them, or JSON Lines. */
public sealed interface JsonRecords permits JsonLines, JsonDocument {
    /** Starts a pass over the source. Fails if it is empty or plainly no JSON. */
    static JsonRecords open(Source source, boolean keepOriginals) {
        return switch (JsonShape.of(source)) {
            case LINES -> new JsonLines(new Lines(source), keepOriginals);
            case ARRAY, OBJECTS -> new JsonDocument(source, keepOriginals);
            case EMPTY -> throw source.empty();
        };
    }

    /** The next object, or null at the end. */
    @Nullable
    JsonRecord next();

    /** False if a pipe has paused here. */
    boolean arrivesSoon();

    /** How much has been read, from 0 to 1. Any thread may ask. */
    double share();
}
