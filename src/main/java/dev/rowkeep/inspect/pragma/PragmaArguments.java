package dev.rowkeep.inspect.pragma;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/** Checks the arguments of reports and actions. SQLite answers a wrong one with no rows, or ignores it. */
final class PragmaArguments {
    private static final List<String> CHECKPOINT_MODES = List.of("passive", "full", "restart", "truncate");

    private PragmaArguments() {}

    static void check(Database database, PragmaRequest request) {
        String name = request.pragma().name();
        Optional<String> argument = request.findArgument();
        switch (name) {
            case "table_info", "table_xinfo", "index_list", "foreign_key_list" ->
                requireObject(database, require(request, "TABLE"), "table");
            case "index_info", "index_xinfo" -> requireObject(database, require(request, "INDEX"), "index");
            case "table_list", "foreign_key_check" ->
                argument.ifPresent(table -> requireObject(database, table, "table"));
            case "integrity_check", "quick_check" ->
                argument.filter(text -> !isNumber(text)).ifPresent(table -> requireObject(database, table, "table"));
            case "wal_checkpoint" -> {
                refuseUnless(
                        request,
                        mode -> CHECKPOINT_MODES.contains(mode.toLowerCase(Locale.ROOT)),
                        "Give one of " + String.join(", ", CHECKPOINT_MODES) + ".");
                requireSetting(database, name, "journal_mode", Value.of("wal"), "journal_mode=wal");
            }
            case "incremental_vacuum" -> {
                refuseUnless(request, PragmaArguments::isNumber, "Give a number of pages.");
                requireSetting(database, name, "auto_vacuum", Value.of(2), "auto_vacuum=incremental");
            }
            case "optimize" -> refuseUnless(request, PragmaArguments::isNumber, "Give a mask of bits.");
            default ->
                refuseUnless(request, text -> request.isAssignment(), "It cannot be set, and takes no argument.");
        }
    }

    private static String require(PragmaRequest request, String what) {
        String name = request.pragma().name();
        return request.findArgument()
                .orElseThrow(() -> Failure.usage(name + " needs an argument", "Write '" + name + "(" + what + ")'."));
    }

    private static void refuseUnless(PragmaRequest request, Predicate<String> valid, String advice) {
        Optional<String> wrong = request.findArgument().filter(valid.negate());
        if (wrong.isPresent()) {
            throw Failure.usage(request.pragma().name() + " does not take '" + wrong.get() + "'", advice);
        }
    }

    private static void requireObject(Database database, String name, String kind) {
        boolean index = kind.equals("index");
        // index_info also describes a WITHOUT ROWID table.
        List<String> known = database.texts(
                index
                        ? "SELECT name FROM main.sqlite_master WHERE type = 'index'"
                                + " UNION SELECT name FROM pragma_table_list WHERE wr"
                        : "SELECT name FROM pragma_table_list WHERE schema = 'main' UNION SELECT 'sqlite_master'");
        if (known.stream().noneMatch(other -> Sql.sameName(other, name))) {
            throw Failure.usage(
                    database.name() + " has no " + kind + " " + name,
                    Suggestions.advise(name, known, index ? "indexes" : "tables"));
        }
    }

    private static void requireSetting(Database database, String action, String setting, Value value, String wording) {
        if (!Pragma.named(setting).read(database).equals(value)) {
            throw Failure.usage(
                    action + " would do nothing in " + database.name(), "It works only with " + wording + ".");
        }
    }

    private static boolean isNumber(String text) {
        return text.matches("-?\\d+|0[xX]\\p{XDigit}+");
    }
}
