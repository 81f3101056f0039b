package dev.rowkeep.inspect.pragma;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One argument of the pragma command: NAME, NAME=VALUE or NAME(ARGUMENT). SQLite treats the last two alike.
 *
 * @param value the new value of a setting, or the argument of a report or an action
 */
record PragmaRequest(Pragma pragma, Optional<Value> value) {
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
}
