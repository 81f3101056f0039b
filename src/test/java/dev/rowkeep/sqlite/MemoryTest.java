package dev.rowkeep.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import org.junit.jupiter.api.Test;

/** The files of Linux's control groups are simulated in the workspace. */
class MemoryTest extends CommandLineTest {
    private static final long MB = 1 << 20;

    @Test
    void takesTheLowestLimitOfTheGroupAndThoseAboveIt() {
        workspace
                .file("proc/self/cgroup", "0::/jobs/nightly\n")
                .file("sys/fs/cgroup/jobs/memory.max", 256 * MB + "\n")
                .file("sys/fs/cgroup/jobs/nightly/memory.max", "max\n");
        assertThat(withHeap(192).totalBytes()).isEqualTo(256 * MB);
    }

    @Test
    void findsTheLimitOfAContainerThatSeesOnlyItsOwnGroup() {
        workspace
                .file("proc/self/cgroup", "5:cpu,cpuacct:/docker/1f\n4:memory:/docker/1f\n")
                .file("sys/fs/cgroup/memory/memory.limit_in_bytes", 512 * MB + "\n");
        assertThat(withHeap(128).totalBytes()).isEqualTo(512 * MB);
    }

    @Test
    void goesByTheHeapWithoutALimit() {
        workspace
                .file("proc/self/cgroup", "4:memory:/\n")
                .file("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
        assertThat(withHeap(1000).totalBytes()).isEqualTo(4000 * MB);
        assertThat(withHeap(126).totalBytes()).isEqualTo(252 * MB);
    }

    @Test
    void shrinksCachesOnlyWhereMemoryIsShort() {
        assertThat(new Memory(4000 * MB, 1000 * MB).shareOfHeap(100 * MB)).isEqualTo(100 * MB);
        assertThat(new Memory(512 * MB, 128 * MB).share(200 * MB)).isEqualTo(200 * MB);
        assertThat(new Memory(512 * MB, 128 * MB).shareOfHeap(100 * MB)).isLessThan(64 * MB);
        assertThat(new Memory(256 * MB, 126 * MB).share(200 * MB)).isBetween(30 * MB, 70 * MB);
        assertThat(new Memory(64 * MB, 32 * MB).share(200 * MB)).isPositive();
    }

    private Memory withHeap(long megabytes) {
        return Memory.of(workspace.path("").toFile(), megabytes * MB);
    }
}
