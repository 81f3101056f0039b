package dev.rowkeep.cli.command;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.sqlite.Database;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The databases to merge. Few are open at a time, so that there may be more of them than the limit of open files. A
 * database is valid until many others have been asked for.
 */
final class MergeSources extends AbstractList<Database> implements AutoCloseable {
    /** Each takes up to three of the 256 files that is the lowest usual limit. */
    private static final int MOST_OPEN = 32;

    private final List<String> names;
    private final Function<String, Database> opener;
    private final Map<Integer, Database> open = new LinkedHashMap<>(MOST_OPEN, 0.75f, true);

    MergeSources(List<String> names, Function<String, Database> opener) {
        this.names = names;
        this.opener = opener;
    }

    /** Fails for a source that cannot be read, before any work is done. */
    void checkAll() {
        IntStream.range(0, size()).forEach(this::get);
    }

    @Override
    public Database get(int index) {
        if (!open.containsKey(index) && open.size() == MOST_OPEN) {
            removeEldest().close();
        }
        return open.computeIfAbsent(index, unused -> opener.apply(names.get(index)));
    }

    @Override
    public int size() {
        return names.size();
    }

    @Override
    public void close() {
        if (!open.isEmpty()) {
            Database eldest = removeEldest();
            try (eldest) {
                close();
            }
        }
    }

    private Database removeEldest() {
        return requireNonNull(open.remove(open.keySet().iterator().next()));
    }
}
