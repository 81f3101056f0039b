package dev.rowkeep.input.format;

import dev.rowkeep.input.text.InputFiles;
import dev.rowkeep.input.text.TextSource;

/** An open file in a format that is text. Closing it closes its source. */
public interface TextFile extends InputFile {
    TextSource source();

    @Override
    default String name() {
        return source().name();
    }

    @Override
    default boolean isStream() {
        return source().isStream();
    }

    @Override
    default void addTo(InputFiles files) {
        source().addTo(files);
    }

    @Override
    default void close() {
        source().close();
    }
}
