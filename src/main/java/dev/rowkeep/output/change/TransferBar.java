package dev.rowkeep.output.change;

import dev.rowkeep.device.app.Progress;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.ProgressBar;

/** A progress bar that starts afresh with each file. */
public final class TransferBar implements Progress, AutoCloseable {
    private final Console console;
    private ProgressBar bar;
    private long last = Long.MAX_VALUE;

    public TransferBar(Console console) {
        this.console = console;
        this.bar = new ProgressBar(console, Display::bytes);
    }

    @Override
    public synchronized void moved(long bytes, long total) {
        if (bytes < last) {
            bar = new ProgressBar(console, Display::bytes);
        }
        last = bytes;
        bar.update(bytes, total == 0 ? 0 : (double) bytes / total);
    }

    @Override
    public synchronized void close() {
        bar.close();
    }
}
