package dev.rowkeep.input.rows;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The SQL of one {@code --compute} or {@code --filter}.
 *
 * @param option what messages call it, such as "--compute amount"
 * @param sql in brackets, and with its names in backticks, since SQLite reads a misspelt "name" as a string
 * @param names the fields that it reads, as it spells them
 * @param operators its symbols and each BETWEEN, with a space for every other token
 */
record Expression(String option, String sql, List<String> names, String operators) {
    static final String QUOTING = "A name with spaces goes in double quotes, and text in single ones.";

    private static final Pattern CALCULATION = Pattern.compile("[+*/]|-(?!>)|<(?!>)|(?<![<>-])>|(?i:between)");

    /** Checks the text, and asks SQLite which of its words are fields. */
    static Expression parse(String option, String text, Database database) {
        StringBuilder sql = new StringBuilder("(");
        StringBuilder operators = new StringBuilder();
        Map<String, String> words = new LinkedHashMap<>();
        int end = 0;
        for (Token token : Token.split(text)) {
            boolean isName = token.type() == Token.Type.QUOTED_NAME;
            if (token.depth() < 0 || ";?:@$".indexOf(token.text().charAt(0)) >= 0) {
                throw invalid(option, "it must be one expression, and cannot have " + token.text() + " there");
            }
            if (isName || token.type() == Token.Type.WORD) {
                words.putIfAbsent(Sql.fold(token.unquoted()), token.unquoted());
            }
            operators.append(token.type() == Token.Type.SYMBOL || token.is("BETWEEN") ? token.text() : " ");
            sql.append(text, end, token.start()).append(isName ? quote(token.unquoted()) : token.text());
            end = token.end();
        }
        String whole = sql.append(')').toString();
        List<String> names = new ArrayList<>(words.values());
        try {
            // WHERE refuses sum() and its like, which would see a single row here.
            database.prepare("SELECT 1" + from(names, name -> "NULL") + " WHERE " + whole)
                    .close();
        } catch (SqliteFailure failure) {
            throw invalid(option, failure.detail()).causedBy(failure);
        }
        for (String word : words.values()) {
            List<String> others =
                    names.stream().filter(name -> !name.equals(word)).toList();
            if (database.canPrepare("SELECT " + whole + from(others, name -> "NULL"))) {
                names.remove(word);
            }
        }
        return new Expression(option, whole, names, operators.toString());
    }

    /** Whether it has arithmetic or a comparison by size. */
    boolean calculates() {
        return CALCULATION.matcher(operators).find();
    }

    boolean divides() {
        return operators.contains("/");
    }

    /** This expression with the value 1 where it is true, and 0 where it is false. */
    Expression asCondition() {
        return new Expression(option, "NOT NOT " + sql, names, operators);
    }

    /** A query with a parameter for each name. The casts change no value, but make {@code year = '2025'} true as in a table. */
    String query(Function<String, Affinity> affinityOf) {
        return "SELECT " + sql
                + from(names, name -> switch (affinityOf.apply(name)) {
                    case INTEGER, REAL -> "CAST(? AS NUMERIC)";
                    case TEXT -> "CAST(? AS TEXT)";
                    case NUMERIC, NONE -> "?";
                });
    }

    /** The same query with real numbers for the fields' whole ones, whose division then keeps its fraction. */
    String queryWithReals(Function<String, Affinity> affinityOf) {
        return "SELECT " + sql
                + from(names, name -> affinityOf.apply(name) == Affinity.INTEGER ? "CAST(? AS REAL)" : "?");
    }

    private static String from(List<String> names, UnaryOperator<String> value) {
        return names.isEmpty()
                ? ""
                : names.stream()
                        .map(name -> value.apply(name) + " AS " + quote(name))
                        .collect(joining(", ", " FROM (SELECT ", ")"));
    }

    private static String quote(String name) {
        return '`' + name.replace("`", "``") + '`';
    }

    private static Failure invalid(String option, String reason) {
        return Failure.usage(
                option + " is not valid SQL: " + reason,
                "Give one of SQLite's expressions over the input's fields, such as price * qty. " + QUOTING);
    }
}
