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
                lengths[bucket(word.charAt(0))] |= 1L << word.length();
            }
        }
    }

    /** Whether the text has several words, of which the first or the last is in the set. */
    boolean startsOrEnds(String text) {
        int space = text.indexOf(' ');
        return space > 0 && (contains(text, 0, space) || contains(text, text.lastIndexOf(' ') + 1, text.length()));
    }

    boolean contains(String text) {
        return contains(text, 0, text.length());
    }

    private boolean contains(String text, int start, int end) {
        return start < end
                && (lengths[bucket(text.charAt(start))] >>> (end - start) & 1) != 0
                && words.contains(text.substring(start, end).toLowerCase(Locale.ROOT));
    }

    private static int bucket(char first) {
        return ((first < BUCKETS ? first : Character.toLowerCase(first)) | LOWER_CASE_BIT) % BUCKETS;
    }
}
