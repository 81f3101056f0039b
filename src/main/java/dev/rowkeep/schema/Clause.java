package dev.rowkeep.schema;

import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;

/** A run of tokens in a CREATE statement, such as one column's definition. */
public record Clause(String source, List<Token> tokens) {
    private static final List<String> CONSTRAINT_STARTS =
            List.of("constraint", "primary", "unique", "check", "foreign");
    private static final List<String> COLUMN_CONSTRAINT_STARTS = List.of(
            "constraint primary unique check not null default collate references deferrable generated as".split(" "));
    private static final List<String> DEFAULT_KEYWORDS =
            List.of("null", "true", "false", "current_time", "current_date", "current_timestamp");

    public static Clause of(String sql) {
        return new Clause(sql, Token.split(sql));
    }

    /** The text from the first token to the last, with the comments between them. */
    public String text() {
        return tokens.isEmpty() ? "" : source.substring(tokens.get(0).start(), end());
    }

    /** Where the last token ends in the source. */
    public int end() {
        return tokens.get(tokens.size() - 1).end();
    }

    /** Whether the keywords stand at this index, outside any parentheses of the clause. */
    public boolean has(int index, String... keywords) {
        if (index < 0
                || index + keywords.length > tokens.size()
                || tokens.get(index).depth() != tokens.get(0).depth()) {
            return false;
        }
        for (int i = 0; i < keywords.length; i++) {
            if (!tokens.get(index + i).is(keywords[i])) {
                return false;
            }
        }
        return true;
    }

    /** Where the keywords first stand, outside any parentheses of the clause. */
    public OptionalInt find(String... keywords) {
        for (int i = 0; i < tokens.size(); i++) {
            if (has(i, keywords)) {
                return OptionalInt.of(i);
            }
        }
        return OptionalInt.empty();
    }

    public Clause slice(int from, int to) {
        return new Clause(source, tokens.subList(from, to));
    }

    public Clause from(int index) {
        return slice(index, tokens.size());
    }

    /** The parts between the separators that stand outside any parentheses of the clause. */
    List<Clause> split(Predicate<Token> isSeparator) {
        List<Clause> parts = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).depth() == tokens.get(0).depth() && isSeparator.test(tokens.get(i))) {
                parts.add(slice(start, i));
                start = i + 1;
            }
        }
        parts.add(from(start));
        return parts;
    }

    /** The comma-separated items in the first parentheses. */
    public List<Clause> items() {
        int start = find("(").orElse(tokens.size()) + 1;
        for (int end = start; end < tokens.size(); end++) {
            if (tokens.get(end).depth() == tokens.get(0).depth()) {
                return slice(start, end).split(token -> token.is(","));
            }
        }
        return List.of();
    }

    /** The name of the table at this index, without its quotes and without a schema such as "main.". */
    String nameAt(int index) {
        return tokens.get(has(index + 1, ".") ? index + 2 : index).unquoted();
    }

    /** The items of a CREATE TABLE statement that are not table constraints. */
    public List<Clause> columnDefinitions() {
        return items().stream().filter(Clause::definesColumn).toList();
    }

    /** The type in a column's definition, with any quotes. It has no tokens if the column has no type. */
    public Clause type() {
        int end = 1;
        while (end < tokens.size()
                && !COLUMN_CONSTRAINT_STARTS.contains(Sql.fold(tokens.get(end).text()))) {
            end++;
        }
        return slice(1, end);
    }

    /** Whether it starts with a bare or quoted name. After DEFAULT, and nowhere else, SQLite reads that as a string. */
    public boolean startsWithName() {
        Token first = tokens.get(0);
        boolean isBlob = tokens.size() > 1 && tokens.get(1).type() == Token.Type.STRING;
        return first.type() == Token.Type.QUOTED_NAME
                || (first.type() == Token.Type.WORD
                        && !isBlob
                        && !Character.isDigit(first.text().charAt(0))
                        && !DEFAULT_KEYWORDS.contains(Sql.fold(first.text())));
    }

    boolean definesColumn() {
        return tokens.isEmpty()
                || !CONSTRAINT_STARTS.contains(Sql.fold(tokens.get(0).text()));
    }
}
