package dev.rowkeep.device.adb;

import dev.rowkeep.failure.Failure;

/** An app's id. It holds nothing that a shell would interpret, so it may stand bare in a command. */
public record PackageName(String value) {
    public PackageName {
        if (!value.matches("[A-Za-z][A-Za-z0-9_.]{0,254}")) {
            throw Failure.usage(value + " is not a package name", "Give the app's id, such as com.example.notes.");
        }
    }

    @Override
    public String toString() {
        return value;
    }
}
