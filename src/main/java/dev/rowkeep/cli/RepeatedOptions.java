package dev.rowkeep.cli;

import dev.rowkeep.failure.Failure;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** What it means to give an option more than once. {@link QuickParser} takes only the repetition of a list itself. */
final class RepeatedOptions {
    enum Behaviour {
        /** Every value counts: conditions, guards, assignments and names. Such an option's field is a list. */
        ADDS_UP,
        /** A plain setting, which a script may override by appending to its usual options. */
        KEEPS_LAST,
        /** Two different values are a usage error. A new option gets this unless it says otherwise. */
        REFUSED
    }

    /** The plain settings, apart from flags and enums, which all are. */
    static final Set<String> SETTINGS = Set.of(
            "--adb",
            "--android",
            "--commit-every",
            "--count",
            "--decimal",
            "--delimiter",
            "--device-timeout",
            "--encoding",
            "--escape",
            "--header-rows",
            "--interval",
            "--limit",
            "--locale",
            "--quote",
            "--rejects",
            "--serial",
            "--skip-last",
            "--skip-lines",
            "--sort",
            "--timeout",
            "--to",
            "--undo",
            "--user");

    private RepeatedOptions() {}

    static Behaviour behaviourOf(OptionSpec option) {
        if (option.isMultiValue()) {
            return Behaviour.ADDS_UP;
        }
        return option.typeInfo().isBoolean() || option.type().isEnum() || SETTINGS.contains(option.longestName())
                ? Behaviour.KEEPS_LAST
                : Behaviour.REFUSED;
    }

    static void check(ParseResult parsed) {
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            List<String> values =
                    option.originalStringValues().stream().distinct().toList();
            if (values.size() > 1 && behaviourOf(option) == Behaviour.REFUSED) {
                throw Failure.usage(
                        option.longestName() + " is given twice, as " + values.get(0) + " and as " + values.get(1),
                        "It takes one " + option.paramLabel() + ". Remove one of them, or make a run for each.");
            }
        }
    }
}
