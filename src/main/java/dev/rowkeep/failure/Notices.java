package dev.rowkeep.failure;

/** Where code that never prints sends its remarks. Any thread may call it. */
public interface Notices {
    /** A fact worth knowing, which {@code --quiet} hides. */
    void note(String message);

    /** Something that may not be what the user meant. */
    void warn(String message);
}
