package dev.rowkeep.inspect.query;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Matches {@code --param} values to a statement's parameters. See https://sqlite.org/lang_expr.html#varparam. */
final class ParameterBinder {
    private ParameterBinder() {}

    /** The values in the order in which SQLite numbers the parameters: that of their first use. */
    static Value[] of(UserStatement statement, Map<String, String> typed) {
        Map<String, String> given = new LinkedHashMap<>();
        typed.forEach((name, value) -> given.put(name.replaceFirst("^[:@$]", ""), value));
        List<String> used = parameters(statement.tokens()).stream()
                .map(parameter -> parameter.substring(1))
                .toList();
        for (String name : given.keySet()) {
            if (!used.contains(name)) {
                throw Failure.usage("the SQL has no parameter :" + name, Suggestions.advise(name, used, "parameters"));
            }
        }
        return used.stream().map(name -> value(name, given)).toArray(Value[]::new);
    }

    private static Set<String> parameters(List<Token> tokens) {
        Set<String> parameters = new LinkedHashSet<>();
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.is("?")) {
                throw Failure.usage("the SQL has a ? parameter", "Write :name there, and pass --param name=VALUE.");
            }
            if (token.text().startsWith("$")) {
                parameters.add(token.text());
            } else if (opensName(tokens, i)) {
                parameters.add(token.text() + tokens.get(++i).text());
            }
        }
        return parameters;
    }

    /** Another database's cast, a::text, is left for SQLite to refuse. */
    private static boolean opensName(List<Token> tokens, int index) {
        Token sign = tokens.get(index);
        return (sign.is(":") || sign.is("@"))
                && index > 0
                && !tokens.get(index - 1).is(":")
                && index + 1 < tokens.size()
                && tokens.get(index + 1).type() == Token.Type.WORD
                && tokens.get(index + 1).start() == sign.end();
    }

    /** Binds a number only if it prints back as typed, so that 007 and 1.50 still match text. */
    private static Value value(String name, Map<String, String> given) {
        String text = given.get(name);
        if (text == null) {
            throw Failure.usage(
                    "the parameter :" + name + " has no value",
                    "Add " + ShellCommand.option("--param", name + "=VALUE") + ".");
        }
        return Affinity.findNumber(text)
                .filter(number -> number.literal().equals(text))
                .orElse(Value.of(text));
    }
}
