package dev.rowkeep.failure;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Advice for a mistyped name. */
public final class Suggestions {
    private static final int MOST_NEAR = 3;
    private static final int MOST_LISTED = 20;

    private Suggestions() {}

    /** "Did you mean price?" if a known name is near, else "The columns are: id, qty." */
    public static String advise(String typed, Collection<String> known, String plural) {
        List<String> near = near(typed, known);
        if (!near.isEmpty()) {
            return "Did you mean " + String.join(" or ", near) + "?";
        }
        if (known.isEmpty()) {
            return "There are no " + plural + ".";
        }
        return "The " + plural + " are: " + listed(known, MOST_LISTED) + ".";
    }

    /** "a, b, c and 4 more" */
    public static String listed(Collection<String> names, int most) {
        int more = names.size() - most;
        return names.stream().limit(most).collect(joining(", ")) + (more > 0 ? " and " + more + " more" : "");
    }

    /** The known names within a small edit distance, nearest first. */
    public static List<String> near(String typed, Collection<String> known) {
        int limit = Math.min(3, Math.max(1, typed.length() / 3));
        return known.stream()
                .filter(name -> Math.abs(name.length() - typed.length()) <= limit && distance(typed, name) <= limit)
                .sorted(Comparator.comparingInt(name -> distance(typed, name)))
                .limit(MOST_NEAR)
                .toList();
    }

    /** Edit distance, in which swapping two neighbours is one edit. */
    private static int distance(String first, String second) {
        String a = first.toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[] older = new int[b.length() + 1];
        int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int[] current = new int[b.length() + 1];
            current[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                current[j] = Math.min(replace, Math.min(previous[j], current[j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    current[j] = Math.min(current[j], older[j - 2] + 1);
                }
            }
            older = previous;
            previous = current;
        }
        return previous[b.length()];
    }
}
