package dev.rowkeep.cli.inspect;

import java.util.List;

/** The commands of this package, in the order of the help. */
public final class InspectionCommands {
    public static final List<Class<?>> ALL =
            List.of(KeysCheckCommand.class, PragmaCommand.class, InspectCommand.class, QueryCommand.class);

    private InspectionCommands() {}
}
