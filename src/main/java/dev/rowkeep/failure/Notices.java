package dev.rowkeep.failure;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Takes notes and warnings from code that does not print. Thread-safe. */
public interface Notices {
    /** A fact worth knowing, which {@code --quiet} hides. */
    void note(String message);

    /** Something that may not be what the user meant. */
    void warn(Warning kind, String message);

    /** A counter or other fact about how the work was done, which only {@code --debug} shows. */
    default void debug(String message) {}

    /** Throws if {@code --strict} forbids a commit after the warnings so far. */
    default void refuseIfStrict() {}

    /** Notices that say each thing once, where several files or rows may give the same cause. */
    default Notices once() {
        Notices all = this;
        Set<String> said = ConcurrentHashMap.newKeySet();
        return new Notices() {
            @Override
            public void note(String message) {
                if (said.add(message)) {
                    all.note(message);
                }
            }

            @Override
            public void warn(Warning kind, String message) {
                if (said.add(message)) {
                    all.warn(kind, message);
                }
            }
        };
    }
}
