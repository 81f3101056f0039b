package dev.rowkeep.input.grid;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Words in any letter case. Every row is looked up here, so most texts are ruled out by their length and first letter. */
final class WordSet {
    private static final int BUCKETS = 128;
    private static final int LOWER_CASE_BIT = 0x20;

    private final Set<String> words = new HashSet<>();

    /** For each first letter, a bit for each length. Letters and lengths share their places if they are large. */
    private final long[] lengths = new long[BUCKETS];

    WordSet(List<String> words) {
        for (String word : words) {
            if (!word.isEmpty()) {
                this.words.add(word.toLowerCase(Locale.ROOT));
                lengths[bucket(word)] |= 1L << word.length();
            }
        }
    }

    boolean contains(String text) {
        return !text.isEmpty()
                && (lengths[bucket(text)] >>> text.length() & 1) != 0
                && words.contains(text.toLowerCase(Locale.ROOT));
    }

    private static int bucket(String text) {
        char first = text.charAt(0);
        return ((first < BUCKETS ? first : Character.toLowerCase(first)) | LOWER_CASE_BIT) % BUCKETS;
    }
}
