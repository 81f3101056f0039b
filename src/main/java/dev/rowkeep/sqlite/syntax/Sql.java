package dev.rowkeep.sqlite.syntax;

import static java.util.stream.Collectors.joining;

import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Builds the parts of SQL that cannot be bound. */
public final class Sql {
    private static final String PARAMETER = "\\?\\d*|[:@$][\\w$\\P{ASCII}]+";

    /** How many parameters SQLite allows in one statement by default. */
    public static final int MOST_PARAMETERS = 32_766;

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

    /** The condition that all of the user's conditions hold; empty for none. A comment in one ends with it. */
    public static String allOf(List<String> conditions) {
        return conditions.size() == 1
                ? conditions.get(0)
                : conditions.stream()
                        .map(condition -> "(" + condition + (condition.contains("--") ? "\n)" : ")"))
                        .collect(joining(" AND "));
    }

    /** Joins a part for each item. */
    public static <T> String join(Collection<T> items, Function<T, String> part, String separator) {
        return items.stream().map(part).collect(joining(separator));
    }

    /** Joins a part for each index below the count. */
    public static String join(int count, IntFunction<String> part, String separator) {
        StringJoiner joined = new StringJoiner(separator);
        for (int i = 0; i < count; i++) {
            joined.add(part.apply(i));
        }
        return joined.toString();
    }

    /**
     * The statement with some of its parameters, counted from 0, turned from blobs into text of the same bytes. See
     * https://sqlite.org/lang_expr.html#varparam for how parameters are numbered.
     */
    public static String castToText(String sql, BitSet parameters) {
        SqlEditor editor = new SqlEditor(sql);
        Map<String, Integer> named = new HashMap<>();
        Matcher parameter = Pattern.compile(PARAMETER).matcher(sql);
        int highest = 0;
        int copied = 0;
        for (Token token : Token.split(sql)) {
            parameter.region(token.start(), sql.length());
            if (token.start() < copied || !parameter.lookingAt()) {
                continue;
            }
            String text = parameter.group();
            int next = highest + 1;
            int number = text.startsWith("?")
                    ? (text.length() == 1 ? next : Integer.parseInt(text.substring(1)))
                    : named.computeIfAbsent(text, first -> next);
            highest = Math.max(highest, number);
            // Unlike CAST, concatenation gives the value no affinity, just as a parameter has none.
            editor.replace(token.start(), parameter.end(), parameters.get(number - 1) ? "(" + text + " || '')" : text);
            copied = parameter.end();
        }
        return editor.edited();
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
        for (int i = 0; i < name.length(); i++) {
            folded.append((char) fold(name.charAt(i)));
        }
        return folded.toString();
    }

    private static int fold(char letter) {
        return letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter;
    }
}
