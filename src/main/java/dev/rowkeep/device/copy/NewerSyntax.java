package dev.rowkeep.device.copy;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What SQLite's syntax gained after 3.9, the version of Android 7, as far as it can stand in a schema. The versions are
 * from https://sqlite.org/changes.html.
 */
final class NewerSyntax {
    private static final String TRIGGER = " CREATE TRIGGER ";
    private static final String DATE_FUNCTIONS = "(DATE|TIME|DATETIME|JULIANDAY|STRFTIME|UNIXEPOCH)";
    private static final String OPERAND_STARTS = "WHERE|AND|OR|NOT|ON|WHEN|THEN|ELSE|SET|SELECT|HAVING|[(,=<>]";

    /** The test gets a statement's top level, and each of its outlines in turn. */
    private record Rule(SchemaFeature feature, BiPredicate<SqlOutline, SqlOutline> test) {}

    private static final List<Rule> RULES = List.of(
            syntax(14, "a table-valued function after IN", " IN \\w+ \\(\\) "),
            syntax(
                    15,
                    "a row value",
                    (top, part) -> part.name().matches(OPERAND_STARTS)
                            && part.has(" , ")
                            && !part.has("^ (SELECT|VALUES|WITH) ")
                            && part.after().matches("([=<>!]|IN|IS|NOT|BETWEEN) .*")),
            syntax(
                    15,
                    "a function in the WHERE of an index",
                    (top, part) -> top.createsIndex()
                            && top.has(" WHERE .*(?<! IN| AND| OR| NOT| WHERE| CAST)(?<=\\w) \\(\\) ")),
            syntax(
                    20,
                    "a date function in an index",
                    (top, part) -> top.createsIndex() && part.name().matches(DATE_FUNCTIONS)),
            syntax(23, "TRUE or FALSE", "(?<!\\.) (TRUE|FALSE) "),
            syntax(24, "an upsert in a trigger", " DO (UPDATE|NOTHING) "),
            syntax(25, "a window function", "\\(\\) OVER (?!FROM |, )\\S| WINDOW \\S+ AS \\(\\) "),
            syntax(
                    30,
                    "a FILTER clause",
                    (top, part) ->
                            part.before().equals(") FILTER") && !part.after().startsWith("OVER ")),
            syntax(30, "NULLS FIRST or LAST", " NULLS (FIRST|LAST) "),
            syntax(
                    31,
                    "a generated column",
                    (top, part) -> top.has("^ CREATE TABLE ") && part.name().equals("AS")),
            syntax(33, "UPDATE ... FROM", "^" + TRIGGER + ".* SET [^;]*(?<! DISTINCT) FROM "),
            behavior(33, "the name sqlite_schema", (top, part) -> part.has(" (FROM|JOIN|\\.) SQLITE_SCHEMA ")),
            behavior(34, "a CTE with several recursive terms", NewerSyntax::hasSeveralRecursiveTerms),
            syntax(35, "a MATERIALIZED hint", " AS (NOT )?MATERIALIZED \\(\\) "),
            syntax(35, "DO UPDATE without a conflict target", " ON CONFLICT DO UPDATE "),
            syntax(35, "several ON CONFLICT clauses", "^" + TRIGGER + ".* ON CONFLICT [^;]* ON CONFLICT "),
            syntax(37, "a STRICT table", "^ CREATE TABLE \\S+ \\(\\) (.* )?STRICT "),
            syntax(38, "the -> operator", " - > "),
            dateText(38, "the date modifier auto or julianday", "(?i) '(auto|julianday)' "),
            syntax(39, "a RIGHT or FULL JOIN", " (RIGHT|FULL) (OUTER |NATURAL |LEFT ){0,2}JOIN "),
            syntax(39, "IS DISTINCT FROM", " IS (NOT )?DISTINCT FROM "),
            behavior(
                    39,
                    "HAVING without GROUP BY",
                    (top, part) -> Stream.of(part.inside().split(" SELECT "))
                            .anyMatch(select -> select.contains(" HAVING ") && !select.contains(" GROUP BY "))),
            dateText(42, "the date modifier subsec", "(?i) 'subsec(ond)?' "),
            dateText(43, "a date modifier such as +0001-02-03", " '[-+]\\d{4}-\\d\\d-\\d\\d\\S*' "),
            dateText(44, "one of the strftime codes %e %F %I %k %l %p %P %R %T %u", "^ '[^ ]*(?<!%)%[eFIklpPRTu]"),
            syntax(
                    44,
                    "ORDER BY in an aggregate",
                    (top, part) -> part.has(" ORDER BY ")
                            && !part.has(" (SELECT|VALUES) ")
                            && !part.name().matches("|OVER|AS")),
            syntax(46, "a number with underscores", " \\d\\w*_"),
            dateText(46, "the date modifier ceiling or floor", "(?i) '(ceiling|floor)' "),
            dateText(46, "one of the strftime codes %G %g %U %V", "^ '[^ ]*(?<!%)%[GgUV]"),
            syntax(
                    47,
                    "an expression as the message of RAISE",
                    (top, part) -> part.name().equals("RAISE") && !part.has("^ \\w+( , ('\\S*|\\?|[A-Z_]\\w*))? $")),
            syntax(
                    53,
                    "an alias for the table that a trigger changes",
                    "^" + TRIGGER
                            + ".* (BEGIN|;) (UPDATE( OR \\w+)?|DELETE FROM|(INSERT( OR \\w+)?|REPLACE) INTO) \\S+ AS "));

    private NewerSyntax() {}

    static Stream<SchemaFeature> findIn(List<SqlOutline> statement) {
        return RULES.stream()
                .filter(rule -> statement.stream().anyMatch(part -> rule.test().test(statement.get(0), part)))
                .map(Rule::feature);
    }

    private static Rule syntax(int version, String description, String pattern) {
        Pattern compiled = Pattern.compile(pattern);
        return syntax(
                version,
                description,
                (top, part) -> compiled.matcher(part.inside()).find());
    }

    private static Rule syntax(int version, String description, BiPredicate<SqlOutline, SqlOutline> test) {
        return new Rule(new SchemaFeature(description, version, true), test);
    }

    /** An older SQLite parses this, and fails only the statements that need it. */
    private static Rule behavior(int version, String description, BiPredicate<SqlOutline, SqlOutline> test) {
        return new Rule(new SchemaFeature(description, version, false), test);
    }

    private static Rule dateText(int version, String description, String pattern) {
        return behavior(version, description, (top, part) -> part.name().matches(DATE_FUNCTIONS) && part.has(pattern));
    }

    /** The last two terms of a union read the same table, and the statement defines a CTE of that name. */
    private static boolean hasSeveralRecursiveTerms(SqlOutline top, SqlOutline part) {
        List<String> terms = List.of(part.inside().split("(?= UNION )", -1));
        return terms.size() > 2
                && part.name().equals("AS")
                && Pattern.compile("(?:WITH|RECURSIVE|,) (\\w+) (?:\\(\\) )?AS \\(\\)")
                        .matcher(top.inside())
                        .results()
                        .map(cte -> Pattern.compile(" (FROM|JOIN|,) " + cte.group(1) + "\\b")
                                .asPredicate())
                        .anyMatch(reads -> !reads.test(terms.get(0))
                                && terms.stream().skip(terms.size() - 2L).allMatch(reads));
    }
}
