package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads options of the form NAME=VALUE. picocli's own maps would print warnings of theirs for a quote in a value. */
public final class Assignments {
    private Assignments() {}

    /** Refuses a name that is given twice. The form is the one that an error shows, such as COLUMN=VALUE. */
    static Map<String, String> parse(String option, String form, List<String> arguments) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String argument : arguments) {
            Map.Entry<String, String> assignment = split(option, form, argument);
            if (values.put(assignment.getKey(), assignment.getValue()) != null) {
                throw Failure.usage(option + " names " + assignment.getKey() + " twice", "Remove one of them.");
            }
        }
        return values;
    }

    /** Of a name that is given twice, the later value counts. */
    public static Map<String, String> parseOverriding(String option, List<String> arguments) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String argument : arguments) {
            Map.Entry<String, String> assignment = split(option, "NAME=VALUE", argument);
            values.put(assignment.getKey(), assignment.getValue());
        }
        return values;
    }

    private static Map.Entry<String, String> split(String option, String form, String argument) {
        int equals = argument.indexOf('=');
        if (equals < 1) {
            throw Failure.usage(
                    option + " " + argument + " is not of the form " + form,
                    "Write it as " + option + " " + form + ".");
        }
        return Map.entry(argument.substring(0, equals), argument.substring(equals + 1));
    }
}
