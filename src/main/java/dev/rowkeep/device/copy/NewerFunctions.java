package dev.rowkeep.device.copy;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which of the functions and modules of rowkeep's SQLite Android has, and from which version of SQLite on. */
final class NewerFunctions {
    private static final Map<String, Integer> VERSIONS = new HashMap<>();

    /** The version from which a pragma can be queried like a table. */
    private static final int PRAGMA_TABLES = 16;

    /** Android builds in FTS3 and FTS4, and no other module that a table can use: neither FTS5 nor R-Tree. */
    private static final String MODULES = "fts3|fts4|fts4aux|fts3tokenize";

    /** After these tokens, a name with parentheses is that of a table, a view or a module. */
    private static final String NOT_A_CALL = "(TABLE|VIEW|INTO|REFERENCES|USING|\\.) .*";

    // Android builds in no math functions and no soundex, and JSON only since 3.38 made it the default.
    static {
        define(9, """
                abs avg changes char coalesce count current_date current_time current_timestamp date datetime glob
                group_concat hex ifnull instr julianday last_insert_rowid length like likelihood likely lower ltrim match
                matchinfo max min nullif offsets optimize printf quote random randomblob regexp replace round rtrim snippet
                sqlite_log sqlite_source_id sqlite_version strftime substr sum time total total_changes trim typeof unicode
                unlikely upper zeroblob""");
        define(25, "cume_dist dense_rank first_value lag last_value lead nth_value ntile percent_rank rank row_number");
        define(32, "iif");
        define(34, "substring");
        define(35, "sign");
        define(38, """
                format unixepoch json json_array json_array_length json_each json_extract json_group_array json_group_object
                json_insert json_object json_patch json_quote json_remove json_replace json_set json_tree json_type json_valid""");
        define(39, "subtype");
        define(41, "unhex");
        define(42, "json_error_position");
        define(43, "octet_length timediff");
        define(44, "concat concat_ws string_agg");
        define(45, """
                jsonb jsonb_array jsonb_extract jsonb_group_array jsonb_group_object jsonb_insert jsonb_object jsonb_patch
                jsonb_remove jsonb_replace jsonb_set""");
        define(46, "json_pretty");
        define(48, "if");
        define(50, "unistr unistr_quote");
        define(51, "jsonb_each jsonb_tree");
        define(26, "pragma_table_xinfo");
        define(37, "pragma_table_list");
    }

    private final Set<String> known;

    /** A function that this connection does not know either is the app's own, and passes. */
    NewerFunctions(Database database) {
        known = Set.copyOf(database.list("SELECT name FROM pragma_function_list", row -> Sql.fold(row.text(0))));
    }

    Stream<SchemaFeature> findIn(List<SqlOutline> statement) {
        SqlOutline top = statement.get(0);
        Stream<SchemaFeature> tables = statement.stream()
                .flatMap(part -> Pattern.compile(" (?:FROM|JOIN|,) (PRAGMA_\\w+|DBSTAT) ")
                        .matcher(part.inside())
                        .results())
                .map(table -> Sql.fold(table.group(1)))
                .map(name -> new SchemaFeature(
                        "the table " + name,
                        VERSIONS.getOrDefault(name, name.equals("dbstat") ? SchemaFeature.NEVER : PRAGMA_TABLES),
                        false));
        return Stream.concat(
                tables,
                statement.stream()
                        .skip(1)
                        .filter(part -> isCall(top, part))
                        .flatMap(call -> findFunction(call).stream()));
    }

    /** The module of a virtual table, if Android lacks it. */
    static Optional<SchemaFeature> findModule(String sql) {
        return Token.stream(sql)
                .dropWhile(token -> !token.is("USING"))
                .skip(1)
                .findFirst()
                .map(token -> Sql.fold(token.unquoted()))
                .filter(module -> !module.matches(MODULES))
                .map(module -> new SchemaFeature("a table of the module " + module, SchemaFeature.NEVER, false));
    }

    private Optional<SchemaFeature> findFunction(SqlOutline call) {
        String name = Sql.fold(call.name().replace("\"", ""));
        int arguments = call.inside().split(" , ", -1).length;
        if (name.matches("i?if") && arguments != 3) {
            return Optional.of(
                    new SchemaFeature(name + "() with " + arguments + " arguments", arguments == 2 ? 48 : 49, false));
        }
        if (name.equals("json_valid") && arguments == 2) {
            return Optional.of(new SchemaFeature("json_valid() with 2 arguments", 45, false));
        }
        return (known.contains(name) || VERSIONS.containsKey(name)) && !name.startsWith("pragma_")
                ? Optional.of(new SchemaFeature(
                        "the function " + name + "()", VERSIONS.getOrDefault(name, SchemaFeature.NEVER), false))
                : Optional.empty();
    }

    private static boolean isCall(SqlOutline top, SqlOutline part) {
        boolean isIndexedTable = part.before().startsWith("ON ") && top.createsIndex();
        boolean isCte = part.after().matches("AS (\\(|NOT|MATERIALIZED)");
        return !part.before().matches(NOT_A_CALL) && !isIndexedTable && !isCte;
    }

    private static void define(int version, String names) {
        for (String name : names.split("\\s+", -1)) {
            VERSIONS.put(name, version);
        }
    }
}
