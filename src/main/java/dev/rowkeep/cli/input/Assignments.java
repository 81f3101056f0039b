package dev.rowkeep.cli.input;

import dev.rowkeep.failure.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads options of the form NAME=VALUE. picocli's own maps would let the last of two equal names win in silence. */
final class Assignments {
    private Assignments() {}

    static Map<String, String> parse(String option, String form, List<String> arguments) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String argument : arguments) {
            int equals = argument.indexOf('=');
            if (equals < 1) {
                throw Failure.usage(
                        option + " " + argument + " is not of the form " + form,
                        "Write it as " + option + " " + form + ".");
            }
            String name = argument.substring(0, equals);
            if (values.put(name, argument.substring(equals + 1)) != null) {
                throw Failure.usage(option + " names " + name + " twice", "Remove one of them.");
            }
        }
        return values;
    }
}
