package dev.rowkeep.schema;

import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;
import java.util.Optional;

/**
 * What CREATE VIRTUAL TABLE says.
 *
 * @param module in lower case, such as "fts5"
 */
public record VirtualTable(String name, String module, List<Clause> arguments) {
    static VirtualTable parse(String name, String sql) {
        Clause create = Clause.of(sql);
        Token module = create.tokens().get(create.find("USING").orElseThrow() + 1);
        return new VirtualTable(name, Sql.fold(module.unquoted()), create.items());
    }

    public boolean isFullText() {
        return module.equals("fts3") || module.equals("fts4") || module.equals("fts5");
    }

    /** An R-Tree keeps its coordinates in 32 bits: as reals, unless it {@link #isIntegerRTree()}. */
    public boolean isRTree() {
        return module.equals("rtree") || isIntegerRTree();
    }

    public boolean isIntegerRTree() {
        return module.equals("rtree_i32");
    }

    /** How many columns after an R-Tree's id are coordinates. The others are auxiliary, and hold any value. */
    public int coordinateCount() {
        return (int) arguments.stream()
                        .filter(argument -> !argument.tokens().isEmpty() && !argument.has(0, "+"))
                        .count()
                - 1;
    }

    /**
     * The {@code content=} of a full-text index that does not keep the text itself: the name of the table or view that
     * does, or "" if the text is kept nowhere. See https://sqlite.org/fts5.html#external_content_and_contentless_tables.
     */
    public Optional<String> findContentOption() {
        return findOption("content", 1);
    }

    /** The one hidden column that holds data. See https://sqlite.org/fts3.html#the_languageid_option. */
    Optional<String> findLanguageColumn() {
        return findOption("languageid", "languageid".length());
    }

    /** The statement that fills a full-text index anew from its content table. */
    public String rebuildSql() {
        return "INSERT INTO %1$s (%1$s) VALUES ('rebuild')".formatted(Sql.quote(name));
    }

    /** Whether the module keeps data in the table. SQLite takes any table with such a name for a shadow table. */
    boolean hasShadowTable(String suffix, String sql) {
        if (!isFullText()) {
            return true;
        }
        return switch (Sql.fold(suffix)) {
            case "content" ->
                findContentOption().isEmpty() || (hasOption("contentless_unindexed", 13, "1") && hasUnindexedColumn());
            case "docsize" ->
                !module.equals("fts3") && !hasOption("columnsize", 3, "0") && !hasOption("matchinfo", 9, "fts3");
            // FTS3 makes this table only once automerge is used.
            case "stat" -> !module.equals("fts3") || sql.endsWith("(id INTEGER PRIMARY KEY, value BLOB)");
            default -> true;
        };
    }

    private boolean hasUnindexedColumn() {
        return arguments.stream().anyMatch(argument -> argument.has(1, "UNINDEXED"));
    }

    private boolean hasOption(String option, int shortest, String value) {
        return Sql.sameName(findOption(option, shortest).orElse(""), value);
    }

    /** FTS5 takes the first letters of an option for the option. FTS3 has no options, and reads one as a column. */
    private Optional<String> findOption(String option, int shortest) {
        int least = module.equals("fts5") ? shortest : option.length();
        return arguments.stream()
                .filter(argument -> isFullText() && !module.equals("fts3") && argument.has(1, "="))
                .filter(argument -> {
                    String key = Sql.fold(argument.tokens().get(0).text());
                    return key.length() >= least && option.startsWith(key);
                })
                .map(argument ->
                        argument.tokens().size() > 2 ? argument.tokens().get(2).unquoted() : "")
                .reduce((earlier, later) -> later);
    }
}
