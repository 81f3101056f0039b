package dev.rowkeep.device.copy;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Schema syntax that older Android cannot parse. To it such a file is corrupt, and it deletes corrupt databases. */
enum NewerSyntax {
    UPSERT("an upsert in a trigger", 30, " DO (UPDATE|NOTHING) "),
    WINDOW("a window function", 30, "\\) OVER [^,]"),
    FILTER("a FILTER clause", 31, "\\) FILTER \\( WHERE "),
    NULLS_ORDER("NULLS FIRST or LAST", 31, " NULLS (FIRST|LAST) "),
    GENERATED("a generated column", 31, "^ CREATE TABLE .* AS \\( "),
    MATERIALIZED("a MATERIALIZED hint", 34, " MATERIALIZED \\( "),
    STRICT("a STRICT table", 34, "^ CREATE TABLE .*\\)[^()]* STRICT [^()]*$"),
    JSON_ARROW("the -> operator", 34, " - > "),
    DISTINCT_FROM("IS DISTINCT FROM", 34, " IS (NOT )?DISTINCT FROM ");

    private final String description;
    private final int apiLevel;
    private final String pattern;

    NewerSyntax(String description, int apiLevel, String pattern) {
        this.description = description;
        this.apiLevel = apiLevel;
        this.pattern = pattern;
    }

    static Set<NewerSyntax> findIn(Database database) {
        List<String> outlines =
                database.list("SELECT sql FROM sqlite_master WHERE sql NOTNULL", row -> outline(row.text(0)));
        Set<NewerSyntax> used = EnumSet.allOf(NewerSyntax.class);
        used.removeIf(syntax ->
                outlines.stream().noneMatch(Pattern.compile(syntax.pattern).asPredicate()));
        return used;
    }

    String description() {
        return description;
    }

    /** The first API level whose SQLite knows it. */
    int apiLevel() {
        return apiLevel;
    }

    /** The statement's tokens between spaces, without comments, and with a "?" for all that is in quotes. */
    private static String outline(String sql) {
        return Token.split(sql).stream()
                .map(token -> switch (token.type()) {
                    case WORD, SYMBOL -> token.text().toUpperCase(Locale.ROOT);
                    case STRING, QUOTED_NAME -> "?";
                })
                .collect(joining(" ", " ", " "));
    }
}
