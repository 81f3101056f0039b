package dev.rowkeep.cli.device;

import java.util.List;

/** The commands of this package, in the order of the help. */
public final class DeviceCommands {
    public static final List<Class<?>> ALL = List.of();

    private DeviceCommands() {}
}
