package dev.rowkeep.sqlite.syntax;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Builds the parts of SQL that cannot be bound. */
public final class Sql {
    private Sql() {}

    /** The one way that a name gets into SQL. */
    public static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    public static String quoteAll(List<String> names) {
        return names.stream().map(Sql::quote).collect(joining(", "));
    }

    /** "?, ?, ?" */
    public static String parameters(int count) {
        return String.join(", ", Collections.nCopies(count, "?"));
    }

    /** Joins a part for each index below the count. */
    public static String join(int count, IntFunction<String> part, String separator) {
        return IntStream.range(0, count).mapToObj(part).collect(joining(separator));
    }

    /** Whether SQLite takes two names for the same one. It folds the case of ASCII letters only. */
    public static boolean sameName(String first, String second) {
        if (first.length() != second.length()) {
            return false;
        }
        for (int i = 0; i < first.length(); i++) {
            if (fold(first.charAt(i)) != fold(second.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** The name in a form that is equal for all that SQLite takes for the same one. */
    public static String fold(String name) {
        StringBuilder folded = new StringBuilder(name.length());
        name.chars().forEach(letter -> folded.append((char) fold((char) letter)));
        return folded.toString();
    }

    private static int fold(char letter) {
        return letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter;
    }
}
