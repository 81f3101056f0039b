package dev.rowkeep.device.app;

/** Hears how far a transfer is. It is called on another thread than the one that started the transfer. */
@FunctionalInterface
public interface Progress {
    void moved(long bytes, long total);
}
