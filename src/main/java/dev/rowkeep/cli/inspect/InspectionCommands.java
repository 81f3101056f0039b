package dev.rowkeep.cli.inspect;

import java.util.List;

/** The commands of this package, in the order of the help. */
public final class InspectionCommands {
    public static final List<Class<?>> ALL = List.of();

    private InspectionCommands() {}
}
