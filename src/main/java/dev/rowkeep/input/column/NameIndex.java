package dev.rowkeep.input.column;

import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.sqlite.NormalizedKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds a name among others: as it is, else in any letter case, else with any of space, "-" and "_" between words. */
public final class NameIndex {
    private final Set<String> exact = new HashSet<>();
    private final Map<String, List<String>> byFolded = new HashMap<>();
    private final Map<String, List<String>> byWords = new HashMap<>();

    public static NameIndex of(Collection<String> names) {
        NameIndex index = new NameIndex();
        names.forEach(index::add);
        return index;
    }

    private void add(String name) {
        exact.add(name);
        byFolded.computeIfAbsent(folded(name), unused -> new ArrayList<>()).add(name);
        byWords.computeIfAbsent(words(name), unused -> new ArrayList<>()).add(name);
    }

    /** The one name that is meant; empty if there is none, or several. */
    public Optional<String> find(String name) {
        if (exact.contains(name)) {
            return Optional.of(name);
        }
        List<String> near = byFolded.getOrDefault(folded(name), byWords.getOrDefault(words(name), List.of()));
        return near.size() == 1 ? Optional.of(near.get(0)) : Optional.empty();
    }

    /** What names have in common that differ only in letter case, outer spaces or the encoding of accents. */
    public static String folded(String name) {
        String bare = Spaces.strip(name);
        boolean ascii = bare.chars().allMatch(letter -> letter < 0x80);
        return (ascii ? bare : NormalizedKey.compose(bare.replace("\ufeff", ""))).toLowerCase(Locale.ROOT);
    }

    /** Like {@link #folded}, but also alike for any of space, "-" and "_" between words. */
    public static String words(String name) {
        return folded(name)
                .replace(' ', '_')
                .replace('-', '_')
                .replace('\u00a0', '_')
                .replace('\n', '_');
    }
}
