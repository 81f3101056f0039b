package dev.rowkeep.cli.option;

import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.device.copy.Pull;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.text.ZippedDatabase;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.change.TransferBar;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.android.AndroidMode;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.connect.Extension;
import dev.rowkeep.sqlite.file.DatabaseFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that opens a database. */
public sealed class DatabaseOptions permits DatabaseArgument {
    private static final double LONGEST_WAIT_SECONDS = Duration.ofDays(365).toSeconds();

    @Option(
            names = "--timeout",
            order = 800,
            paramLabel = "SECONDS",
            description = "How long to wait for a lock. Default: 10.")
    private double timeout = 10;

    @Option(
            names = "--pragma",
            order = 810,
            paramLabel = "NAME=VALUE",
            description = "Set a pragma for this connection alone, such as foreign_keys=off.")
    private List<String> pragmas = new ArrayList<>();

    @Option(
            names = "--load-extension",
            order = 820,
            paramLabel = "PATH",
            description = "Load a SQLite extension, such as SpatiaLite. May be repeated.")
    private List<String> extensions = new ArrayList<>();

    @Option(
            names = "--android",
            order = 840,
            paramLabel = "on|off|LOCALE",
            description = "Make lower, upper, LIKE and REGEXP work as on Android, in this locale. Default: on if the"
                    + " file has android_metadata.")
    private @Nullable String android;

    private AndroidMode defaultAndroid = AndroidMode.AUTO;

    @Mixin
    private final DeviceOptions device = new DeviceOptions();

    /** Opens the database that an argument names: a file, {@code adb:PACKAGE/NAME}, or for reading a ZIP archive. */
    public Database open(Context context, String argument, Access access) {
        if (!DeviceAddress.isAddress(argument)) {
            Connector connector = connector(context);
            Path file = context.path(argument);
            return access == Access.READ && DatabaseFile.isZip(file, argument)
                    ? ZippedDatabase.open(file, argument, connector)
                    : connector.open(file, access, argument);
        }
        if (access != Access.READ) {
            DeviceWrite write = context.deviceWrite();
            if (write == null) {
                throw Failure.usage(
                        argument + " is on a device, where this command cannot write", "Name a file on this machine.");
            }
            return write.open(DeviceAddress.parse(argument), access, this);
        }
        try (TransferBar bar = new TransferBar(context.console())) {
            return new Pull(device.remote(context, DeviceAddress.parse(argument)), connector(context), bar).open();
        }
    }

    public DeviceOptions device() {
        return device;
    }

    /** Treats the database as Android's, in this locale unless it names its own. {@code --android} overrules that. */
    public void assumeAndroid(String locale) {
        defaultAndroid = new AndroidMode(AndroidMode.Use.ON, locale);
    }

    public Connector connector(Context context) {
        if (Double.isNaN(timeout) || timeout < 0) {
            throw Failure.usage("--timeout cannot be " + timeout, "Give a number of seconds, or 0 not to wait.");
        }
        Console console = context.console();
        Runnable notice = () -> {
            if (console.showsStatus()) {
                console.note("waiting for another program to release the database");
            }
        };
        Duration wait = Duration.ofMillis(Math.round(Math.min(timeout, LONGEST_WAIT_SECONDS) * 1000));
        return new Connector(
                wait,
                Assignments.parseOverriding("--pragma", pragmas),
                extensions.stream().map(name -> extension(context, name)).toList(),
                android == null ? defaultAndroid : AndroidMode.parse(android),
                notice,
                console);
    }

    /** The arguments that another command needs to read the database as this one does. */
    public List<String> toRepeat() {
        return Stream.concat(
                        Stream.ofNullable(android).map(mode -> "--android=" + mode),
                        extensions.stream().map(name -> "--load-extension=" + name))
                .toList();
    }

    /** The system would not look for a bare name in the working folder, where the user may well mean it. */
    private static Extension extension(Context context, String name) {
        boolean isHere = Stream.of("", ".so", ".dylib", ".dll")
                .anyMatch(suffix -> Files.isRegularFile(context.path(name + suffix)));
        return new Extension(isHere ? context.path(name).toAbsolutePath().toString() : name);
    }
}
