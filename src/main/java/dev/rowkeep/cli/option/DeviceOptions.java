package dev.rowkeep.cli.option;

import dev.rowkeep.device.adb.Adb;
import dev.rowkeep.device.adb.AttachedDevice;
import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.device.app.RemoteDatabase;
import dev.rowkeep.failure.Failure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose an Android device, and the way to reach it. */
public final class DeviceOptions {
    private static final double LONGEST_WAIT_SECONDS = Duration.ofDays(1).toSeconds();

    @Option(
            names = "--serial",
            order = 850,
            paramLabel = "SERIAL",
            description = "The Android device. Default: ANDROID_SERIAL, or the only one.")
    private @Nullable String serial;

    @Option(
            names = "--user",
            order = 851,
            paramLabel = "N",
            description = "The Android user or work profile. Default: 0.")
    private @Nullable Integer user;

    @Option(
            names = "--root",
            order = 852,
            description = "Work as root on the device, for an app that is not debuggable.")
    private boolean root;

    @Option(
            names = "--adb",
            order = 853,
            paramLabel = "PATH",
            description = "The adb program. Default: the one on the PATH or in the SDK.")
    private @Nullable String program;

    @Option(
            names = "--device-timeout",
            order = 854,
            paramLabel = "SECONDS",
            description = "How long the device may stay silent. Default: 30.")
    private double timeout = 30;

    public Adb adb(Context context) {
        if (Double.isNaN(timeout) || timeout <= 0) {
            throw Failure.usage("--device-timeout cannot be " + timeout, "Give a number of seconds above 0.");
        }
        Path found = program == null
                ? Adb.locate(context.environment(), context.workingDirectory().getFileSystem())
                : Adb.requireProgram(context.path(program));
        Duration limit = Duration.ofMillis(Math.round(Math.min(timeout, LONGEST_WAIT_SECONDS) * 1000));
        return new Adb(found, context.environment(), limit);
    }

    /** The arguments that another command needs to reach the same device in the same way. */
    List<String> toRepeat() {
        return Stream.of(
                        serial == null ? null : "--serial=" + serial,
                        user == null ? null : "--user=" + user,
                        root ? "--root" : null,
                        program == null ? null : "--adb=" + program)
                .filter(Objects::nonNull)
                .toList();
    }

    public RemoteDatabase remote(Context context, DeviceAddress address) {
        return new RemoteDatabase(address, () -> connect(context), context.console());
    }

    public Device connect(Context context) {
        if (user != null && user < 0) {
            throw Failure.usage("--user cannot be " + user, "`adb shell pm list users` shows the users' numbers.");
        }
        Adb adb = adb(context);
        String wanted = serial == null ? context.environment().getOrDefault("ANDROID_SERIAL", "") : serial;
        AttachedDevice chosen = adb.choose(wanted.isEmpty() ? null : wanted);
        return new Device(adb, chosen.serial(), user == null ? OptionalInt.empty() : OptionalInt.of(user), root);
    }
}
