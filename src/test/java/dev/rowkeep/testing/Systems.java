package dev.rowkeep.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.condition.OS;

/** Skips a test on a system that lacks what it needs. */
public final class Systems {
    private Systems() {}

    public static void assumeLinux(String need) {
        assumeTrue(OS.LINUX.isCurrentOs(), "this test needs Linux, for " + need);
    }
}
