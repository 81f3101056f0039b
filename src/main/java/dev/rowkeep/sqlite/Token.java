package dev.rowkeep.sqlite;

import java.util.ArrayList;
import java.util.List;

/**
 * A piece of SQL text, so that words in comments, strings and quoted names are never taken for keywords.
 *
 * @param start where the token begins in the text
 * @param depth how many parentheses enclose it; a parenthesis itself counts as outside
 */
public record Token(Type type, String text, int start, int depth) {
    public enum Type {
        /** A keyword, a bare name or digits. */
        WORD,
        QUOTED_NAME,
        STRING,
        SYMBOL
    }

    /** Splits SQL as SQLite's tokenizer does, without spaces and comments. What is left open runs to the end. */
    public static List<Token> split(String sql) {
        List<Token> tokens = new ArrayList<>();
        int depth = 0;
        int start = 0;
        while (start < sql.length()) {
            char first = sql.charAt(start);
            int end = end(sql, start);
            if (first > ' ' && !sql.startsWith("--", start) && !sql.startsWith("/*", start)) {
                depth -= first == ')' ? 1 : 0;
                tokens.add(new Token(type(first), sql.substring(start, end), start, depth));
                depth += first == '(' ? 1 : 0;
            }
            start = end;
        }
        return tokens;
    }

    public int end() {
        return start + text.length();
    }

    /** Whether this is the given keyword or symbol. */
    public boolean is(String keyword) {
        return Sql.sameName(text, keyword);
    }

    /** The text without its quotes. SQLite accepts a string wherever it expects a name. */
    public String unquoted() {
        if (type == Type.WORD || type == Type.SYMBOL || text.length() < 2) {
            return text;
        }
        String inner = text.substring(1, text.length() - 1);
        String quote = text.substring(0, 1);
        return quote.equals("[") ? inner : inner.replace(quote + quote, quote);
    }

    private static Type type(char first) {
        return switch (first) {
            case '\'' -> Type.STRING;
            case '"', '`', '[' -> Type.QUOTED_NAME;
            default -> isWordPart(first) ? Type.WORD : Type.SYMBOL;
        };
    }

    private static int end(String sql, int start) {
        char first = sql.charAt(start);
        if (sql.startsWith("--", start)) {
            return after(sql, "\n", start);
        }
        if (sql.startsWith("/*", start)) {
            return after(sql, "*/", start + 2);
        }
        if (first == '[') {
            return after(sql, "]", start);
        }
        int end = start;
        if (first == '\'' || first == '"' || first == '`') {
            while (end < sql.length() && sql.charAt(end) == first) {
                end = after(sql, String.valueOf(first), end + 1);
            }
            return end;
        }
        while (end < sql.length() && isWordPart(sql.charAt(end))) {
            end++;
        }
        return Math.max(end, start + 1);
    }

    private static int after(String sql, String closer, int from) {
        int found = sql.indexOf(closer, from);
        return found < 0 ? sql.length() : found + closer.length();
    }

    private static boolean isWordPart(char letter) {
        return letter >= 0x80 || letter == '_' || letter == '$' || Character.isLetterOrDigit(letter);
    }
}
