package dev.rowkeep.inspect.pragma;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One argument of the pragma command: NAME, NAME=VALUE or NAME(ARGUMENT). SQLite treats the last two alike.
 *
 * @param value the new value of a setting, or the argument of a report or an action
 */
record PragmaRequest(Pragma pragma, Optional<Value> value) {
    private static final List<String> CHECKPOINT_MODES = List.of("passive", "full", "restart", "truncate");

    private static final Pattern FORM = Pattern.compile("([^=(]*)(?:=(.*)|\\((.*)\\)\\s*)?", Pattern.DOTALL);

    static PragmaRequest parse(String typed) {
        Matcher form = FORM.matcher(typed);
        if (!form.matches()) {
            throw Failure.usage("cannot read the pragma " + typed, "Write NAME, NAME=VALUE or NAME(ARGUMENT).");
        }
        Pragma pragma = Pragma.named(form.group(1));
        Optional<String> text = Optional.ofNullable(form.group(2)).or(() -> Optional.ofNullable(form.group(3)));
        if (text.isPresent() && pragma.scope() == Pragma.Scope.CONNECTION) {
            throw Failure.usage(
                    pragma.name() + " lasts only for a connection, so setting it here would have no effect",
                    "Give it to the command that needs it: "
                            + ShellCommand.option("--pragma", pragma.name() + "=" + text.get()));
        }
        return new PragmaRequest(pragma, text.map(pragma::parse));
    }

    boolean isAssignment() {
        return pragma.scope() == Pragma.Scope.FILE && value.isPresent();
    }

    boolean isCheck() {
        return pragma.is("integrity_check") || pragma.is("quick_check");
    }

    boolean writes() {
        return isAssignment() || pragma.scope() == Pragma.Scope.ACTION;
    }

    Optional<String> findArgument() {
        return value.map(given -> given instanceof Value.Text text ? text.value() : given.literal());
    }

    String sql() {
        // To integrity_check, 10 is a limit and '10' is a table.
        Optional<String> limit = findArgument().filter(text -> isCheck() && text.matches("\\d+"));
        return "PRAGMA " + pragma.name()
                + limit.or(() -> value.map(Value::literal))
                        .map(text -> "(" + text + ")")
                        .orElse("");
    }

    /** Checks the argument of a report or an action. SQLite answers a wrong one with no rows, or ignores it. */
    void checkArgument(Database database) {
        String name = pragma.name();
        Optional<String> argument = findArgument();
        switch (name) {
            case "table_info", "table_xinfo", "index_list", "foreign_key_list" ->
                requireObject(database, require("TABLE"), "table");
            case "index_info", "index_xinfo" -> requireObject(database, require("INDEX"), "index");
            case "table_list", "foreign_key_check" ->
                argument.ifPresent(table -> requireObject(database, table, "table"));
            case "integrity_check", "quick_check" ->
                argument.filter(text -> !isNumber(text)).ifPresent(table -> requireObject(database, table, "table"));
            case "wal_checkpoint" -> {
                refuseUnless(
                        mode -> CHECKPOINT_MODES.contains(mode.toLowerCase(Locale.ROOT)),
                        "Give one of " + String.join(", ", CHECKPOINT_MODES) + ".");
                requireSetting(database, name, "journal_mode", Value.of("wal"), "journal_mode=wal");
            }
            case "incremental_vacuum" -> {
                refuseUnless(PragmaRequest::isNumber, "Give a number of pages.");
                requireSetting(database, name, "auto_vacuum", Value.of(2), "auto_vacuum=incremental");
            }
            case "optimize" -> refuseUnless(PragmaRequest::isNumber, "Give a mask of bits.");
            default -> refuseUnless(text -> isAssignment(), "It cannot be set, and takes no argument.");
        }
    }

    private String require(String what) {
        String name = pragma.name();
        return findArgument()
                .orElseThrow(() -> Failure.usage(name + " needs an argument", "Write '" + name + "(" + what + ")'."));
    }

    private void refuseUnless(Predicate<String> valid, String advice) {
        Optional<String> wrong = findArgument().filter(valid.negate());
        if (wrong.isPresent()) {
            throw Failure.usage(pragma.name() + " does not take '" + wrong.get() + "'", advice);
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
