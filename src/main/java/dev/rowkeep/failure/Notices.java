package dev.rowkeep.failure;

/** Takes notes and warnings from code that does not print. Thread-safe. */
public interface Notices {
    /** A fact worth knowing, which {@code --quiet} hides. */
    void note(String message);

    /** Something that may not be what the user meant. */
    void warn(Warning kind, String message);

    /** A counter or other fact about how the work was done, which only {@code --debug} shows. */
    default void debug(String message) {}
}
