package dev.rowkeep.cli.change;

import java.util.List;

/** The commands of this package, in the order of the help. */
public final class ChangeCommands {
    public static final List<Class<?>> ALL =
            List.of(DiffCommand.class, ApplyCommand.class, KeysAddCommand.class, MigrateCommand.class);

    private ChangeCommands() {}
}
