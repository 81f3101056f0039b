package dev.rowkeep.testing.android;

import java.io.IOException;

/** Threads that serve a connection until it breaks. */
final class Background {
    interface Work {
        void run() throws IOException, InterruptedException;
    }

    private Background() {}

    static Thread start(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException | InterruptedException hungUp) {
                // The other side has gone, which is how every connection ends.
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
