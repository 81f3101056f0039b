package dev.rowkeep.cli.option;

import picocli.CommandLine.Option;

/** A command that changes a database, which may be one on a device. {@link DeviceWrite} then pulls and pushes it. */
public abstract class DatabaseWritingCommand extends WritingCommand {
    @Option(names = "--start", order = 855, description = "After a write to adb:PACKAGE/NAME, launch the app again.")
    private boolean start;

    @Option(
            names = "--force-push",
            order = 856,
            description =
                    "Push that write even if it changes user_version or the Room hash, is too new for the device, or creates the database.")
    private boolean forcePush;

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
