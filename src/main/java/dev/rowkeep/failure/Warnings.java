package dev.rowkeep.failure;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The warnings that a command has given, for its JSON report and for {@code --strict}. Thread-safe. */
public final class Warnings {
    /** Some warnings come with each row, and memory must not grow with those. */
    private static final int MOST_OF_A_KIND = 100;

    public record Entry(Warning kind, String message) {}

    /** What {@code --strict} ends a run with. */
    public static final class Refusal extends Failure {
        private static final long serialVersionUID = 1L;

        private Refusal(String message, String advice) {
            super(Kind.CONFLICT, message, advice);
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final Map<Warning, Integer> counts = new EnumMap<>(Warning.class);
    private Set<Warning> allowed = Set.of();
    private boolean strict;

    public synchronized void setPolicy(boolean strict, Set<Warning> allowed) {
        this.strict = strict;
        this.allowed = allowed;
    }

    /** Returns false for a kind that the user has allowed, which is neither kept nor printed. */
    public synchronized boolean add(Warning kind, String message) {
        if (allowed.contains(kind)) {
            return false;
        }
        if (counts.merge(kind, 1, Integer::sum) <= MOST_OF_A_KIND) {
            entries.add(new Entry(kind, message));
        }
        return true;
    }

    /** In the order in which they were given. */
    public synchronized List<Entry> list() {
        return List.copyOf(entries);
    }

    public synchronized void refuseIfStrict() {
        if (strict && !entries.isEmpty()) {
            boolean single = counts.size() == 1;
            String options = counts.keySet().stream()
                    .map(kind -> ShellCommand.option("--allow", kind.code()))
                    .collect(joining(" "));
            throw new Refusal(
                    "--strict refuses to commit after " + (entries.size() == 1 ? "a warning" : "warnings"),
                    "Remove the cause, or accept " + (single ? "that kind" : "those kinds") + " with " + options);
        }
    }
}
