package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Warning;
import dev.rowkeep.output.Console;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/**
 * A command that writes a database in a transaction, so that a warning can still undo its work. {@link DeviceWrite} pulls
 * and pushes a database that is on a device.
 */
public abstract class TransactionCommand extends WritingCommand {
    @Option(names = "--strict", order = 702, description = "After a warning, roll back and exit with 1.")
    private boolean strict;

    @Option(
            names = "--allow",
            order = 704,
            paramLabel = "CODE",
            description = "Accept this kind of warning, such as leading-zeros, and do not print it. May be repeated.")
    private List<String> allowed = new ArrayList<>();

    @Option(names = "--start", order = 855, description = "After a write to adb:PACKAGE/NAME, launch the app again.")
    private boolean start;

    @Option(
            names = "--force-push",
            order = 856,
            description =
                    "Push that write even if it changes user_version or the Room hash, is too new for the device, or creates the database.")
    private boolean forcePush;

    @Override
    public final void configure(Console console) {
        super.configure(console);
        console.warnings()
                .setPolicy(
                        strict,
                        allowed.stream()
                                .flatMap(codes -> Arrays.stream(codes.split(",", -1)))
                                .map(Warning::ofCode)
                                .collect(Collectors.toSet()));
    }

    @Override
    public final ExitStatus execute(Context context) {
        DeviceWrite write = new DeviceWrite(this, context);
        return write.around(() -> run(context.with(write)));
    }

    /** Fails for a mistake in the options that would otherwise show only after the app has been stopped. */
    void checkOptions(Context context) {}

    final boolean startsApp() {
        return start;
    }

    final boolean forcesPush() {
        return forcePush;
    }
}
