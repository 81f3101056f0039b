package dev.rowkeep.device.copy;

import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A statement's top level, or one pair of its parentheses, as text that a regular expression can search. Tokens stand
 * between single spaces.
 *
 * <ul>
 *   <li>Words are in upper case, and comments are gone.
 *   <li>A quoted name is {@code ?}, but a quoted function's name is {@code "NAME}.
 *   <li>A string has {@code _} for its spaces and semicolons.
 *   <li>Inner parentheses, with all that they hold, are the one token {@code ()}.
 * </ul>
 *
 * @param before the two tokens before the parentheses, as "INTO T"; "" for the top level
 * @param after the two tokens after them
 */
record SqlOutline(String before, String inside, String after) {
    /** The top level comes first. */
    static List<SqlOutline> of(String sql) {
        List<Token> tokens = Token.split(sql);
        List<SqlOutline> outlines = new ArrayList<>();
        outlines.add(new SqlOutline("", join(tokens, 0, tokens.size(), 0), ""));
        Deque<Integer> opened = new ArrayDeque<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).is("(")) {
                opened.push(i);
            } else if (tokens.get(i).is(")") && !opened.isEmpty()) {
                int open = opened.pop();
                outlines.add(new SqlOutline(
                        word(tokens, open - 2) + " " + word(tokens, open - 1),
                        join(tokens, open + 1, i, tokens.get(i).depth() + 1),
                        word(tokens, i + 1) + " " + word(tokens, i + 2)));
            }
        }
        return outlines;
    }

    /** The token just before the parentheses, such as a function's name. */
    String name() {
        return before.substring(before.indexOf(' ') + 1);
    }

    boolean has(String pattern) {
        return Pattern.compile(pattern).matcher(inside).find();
    }

    boolean createsIndex() {
        return has("^ CREATE (UNIQUE )?INDEX ");
    }

    private static String join(List<Token> tokens, int from, int to, int depth) {
        StringBuilder text = new StringBuilder(" ");
        for (int i = from; i < to; i++) {
            if (tokens.get(i).depth() == depth && !tokens.get(i).is(")")) {
                text.append(tokens.get(i).is("(") ? "()" : word(tokens, i)).append(' ');
            }
        }
        return text.toString();
    }

    private static String word(List<Token> tokens, int index) {
        if (index < 0 || index >= tokens.size()) {
            return "";
        }
        Token token = tokens.get(index);
        boolean isCalled = index + 1 < tokens.size() && tokens.get(index + 1).is("(");
        return switch (token.type()) {
            case WORD, SYMBOL -> token.text().toUpperCase(Locale.ROOT);
            case STRING -> token.text().replaceAll("[\\s;]", "_");
            case QUOTED_NAME ->
                isCalled && token.unquoted().matches("\\w+")
                        ? '"' + token.unquoted().toUpperCase(Locale.ROOT)
                        : "?";
        };
    }
}
