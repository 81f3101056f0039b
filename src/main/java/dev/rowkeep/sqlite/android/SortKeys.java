package dev.rowkeep.sqlite.android;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Rewrites the ORDER BY and GROUP BY terms that use Android's collations, so that SQLite sorts ICU's sort keys. That
 * takes one call of Java for a row instead of one for a comparison, and so escapes the leak that {@link HeapGuard}
 * describes. A term whose meaning is in any doubt stays as it is.
 */
final class SortKeys {
    /** Terms that are put before a clause's own, so that its sorter can be recognised in EXPLAIN's output. */
    private static final String MARK = " random() COLLATE RTRIM, random() COLLATE NOCASE, random() COLLATE RTRIM,";

    private static final List<String> MARK_COLLATIONS = List.of("RTRIM", "NOCASE", "RTRIM");
    private static final List<String> STATEMENTS = List.of("SELECT", "WITH", "INSERT", "REPLACE");
    private static final List<String> CLAUSE_ENDS =
            List.of("LIMIT HAVING WINDOW ORDER UNION EXCEPT INTERSECT ROWS RANGE GROUPS ON RETURNING ;".split(" "));

    private final Database database;
    private final String sql;
    private final Value[] parameters;
    private final List<Token> tokens;

    private SortKeys(Database database, String sql, Value[] parameters) {
        this.database = database;
        this.sql = sql;
        this.parameters = parameters;
        this.tokens = Token.split(sql);
    }

    static String rewrite(Database database, String sql, Value[] parameters) {
        SortKeys statement = new SortKeys(database, sql, parameters);
        try {
            return statement.sortsByIcu() ? statement.rewriteClauses() : sql;
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return sql; // Running it as written gives the right result, or the right error.
        }
    }

    private boolean sortsByIcu() {
        return tokens.stream().anyMatch(token -> token.is("BY"))
                && isAny(tokens.get(0), STATEMENTS)
                && sorters(sql).stream().flatMap(List::stream).anyMatch(IcuCollation.NAMES::contains);
    }

    /** Goes from the last clause to the first, so that an edit moves no token that is still to be read. */
    private String rewriteClauses() {
        String result = sql;
        int untouched = sql.length();
        for (int by = tokens.size() - 2; by > 0; by--) {
            if (!tokens.get(by).is("BY") || !isAny(tokens.get(by - 1), List.of("ORDER", "GROUP"))) {
                continue;
            }
            List<List<Token>> terms = termsAfter(by);
            List<String> collations = collationsAfter(by);
            for (int i = Math.min(terms.size(), collations.size()) - 1; i >= 0; i--) {
                List<Token> term = TokenLists.withoutDirection(terms.get(i));
                int start = term.get(0).start();
                int end = term.get(term.size() - 1).end();
                Optional<String> expression = findExpression(term, by);
                if (end <= untouched && IcuCollation.NAMES.contains(collations.get(i)) && expression.isPresent()) {
                    String key = AndroidSqlite.sortKey(expression.get(), collations.get(i));
                    result = result.substring(0, start) + " " + key + " " + result.substring(end);
                    untouched = start;
                }
            }
        }
        // A result column with no alias is named after its text.
        return columnNames(result).equals(columnNames(sql)) ? result : sql;
    }

    private List<List<Token>> termsAfter(int by) {
        int depth = tokens.get(by).depth();
        int end = TokenLists.indexOf(
                tokens,
                by + 1,
                token -> token.depth() < depth || (token.depth() == depth && isAny(token, CLAUSE_ENDS)));
        return TokenLists.splitAtCommas(tokens.subList(by + 1, end));
    }

    /** Asks SQLite for the collation of each term, which it may inherit through views and subqueries. */
    private List<String> collationsAfter(int by) {
        int at = tokens.get(by).end();
        try {
            for (List<String> sorter : sorters(sql.substring(0, at) + MARK + sql.substring(at))) {
                int mark = Collections.indexOfSubList(sorter, MARK_COLLATIONS);
                if (mark >= 0) {
                    return sorter.subList(mark + MARK_COLLATIONS.size(), sorter.size());
                }
            }
            return List.of();
        } catch (SqliteFailure takesNoExpressions) {
            return List.of(); // As the ORDER BY of a compound SELECT.
        }
    }

    /** The collations of each sorter, from descriptions such as k(2,-LOCALIZED,B). See https://sqlite.org/opcode.html. */
    private List<List<String>> sorters(String statement) {
        return database.list("EXPLAIN " + statement, row -> row.text(1) + " " + row.text(5), parameters).stream()
                .filter(instruction -> instruction.matches("(SorterOpen|OpenEphemeral) k\\(.*"))
                .map(instruction -> List.of(instruction.toUpperCase(Locale.ROOT).split("(,-?(N\\.)?|\\))", -1)))
                .toList();
    }

    /** The expression that a term stands for: itself, or the result column that it names by number or alias. */
    private Optional<String> findExpression(List<Token> term, int by) {
        List<Token> bare = TokenLists.withoutLastPair(term, "COLLATE");
        if (bare.size() > 1) {
            // SQLite also takes (1), +1 and (alias) for result columns.
            boolean mayNameColumn =
                    isAny(bare.get(0), List.of("(", "+", "-")) || bare.get(1).is("COLLATE");
            return mayNameColumn && bare.stream().noneMatch(token -> token.is("|"))
                    ? Optional.empty()
                    : Optional.of(TokenLists.text(sql, bare));
        }
        Token word = bare.get(0);
        List<List<Token>> columns = resultColumnsBefore(by);
        if (Character.isDigit(word.text().charAt(0))) {
            return findNumbered(columns, word);
        }
        for (List<Token> column : tokens.get(by - 1).is("ORDER") ? columns : List.<List<Token>>of()) {
            int size = column.size();
            if (size > 1
                    && !column.get(size - 2).is(".")
                    && Sql.sameName(column.get(size - 1).unquoted(), word.unquoted())) {
                return column.get(size - 2).is("AS") ? findRepeatable(column) : Optional.empty();
            }
        }
        return Optional.of(word.text());
    }

    private Optional<String> findNumbered(List<List<Token>> columns, Token number) {
        int index = number.text().matches("\\d{1,4}") ? Integer.parseInt(number.text()) - 1 : -1;
        if (index >= 0
                && number.depth() == 0
                && columns.size() == 1
                && columns.get(0).get(0).is("*")) {
            List<String> names = columnNames(sql);
            return names.stream().skip(index).findFirst().map(Sql::quote);
        }
        boolean counted = index >= 0
                && index < columns.size()
                && columns.stream()
                        .noneMatch(column -> column.get(column.size() - 1).is("*"));
        return counted ? findRepeatable(columns.get(index)) : Optional.empty();
    }

    /** A result column's expression, if a second copy has the same value and adds no parameter. */
    private Optional<String> findRepeatable(List<Token> column) {
        return column.stream().anyMatch(token -> isAny(token, List.of("?", "random", "randomblob")))
                ? Optional.empty()
                : Optional.of(TokenLists.text(sql, TokenLists.withoutLastPair(column, "AS")));
    }

    /** None for the ORDER BY of a window or an aggregate, whose parentheses hold no SELECT. */
    private List<List<Token>> resultColumnsBefore(int by) {
        int depth = tokens.get(by).depth();
        for (int i = by; i >= 0 && tokens.get(i).depth() >= depth; i--) {
            if (tokens.get(i).depth() == depth && tokens.get(i).is("SELECT")) {
                int start = i + (isAny(tokens.get(i + 1), List.of("DISTINCT", "ALL")) ? 2 : 1);
                int end = TokenLists.indexOf(tokens, start, token -> token.depth() == depth && token.is("FROM"));
                return TokenLists.splitAtCommas(tokens.subList(start, Math.min(end, by - 1)));
            }
        }
        return List.of();
    }

    private List<String> columnNames(String statement) {
        try (Statement prepared = database.prepare(statement)) {
            return prepared.columnNames();
        }
    }

    private static boolean isAny(Token token, List<String> keywords) {
        return keywords.stream().anyMatch(token::is);
    }
}
