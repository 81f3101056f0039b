package dev.rowkeep.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Sizes caches by the memory that the process may use.
 *
 * @param totalBytes the limit of the whole process, which SQLite's caches count against
 * @param heapBytes the limit of Java's heap
 */
public record Memory(long totalBytes, long heapBytes) {
    /** What a long run takes without any cache. */
    private static final long BASE_BYTES = 170L << 20;

    /** From here on, every cache has its full size. */
    private static final long AMPLE_BYTES = 480L << 20;

    private static final double SMALLEST_SHARE = 0.02;

    /** Java's heap is a quarter of the memory, unless that is less than this. It may then be as much as half. */
    private static final long SMALL_HEAP_BYTES = 130L << 20;

    /** The young generation and the rest of a run need the other part of the heap. */
    private static final double HEAP_SHARE_OF_ONE_ARRAY = 0.4;

    public static final Memory AVAILABLE =
            of(new File("/"), Runtime.getRuntime().maxMemory());

    /** Reads Linux's files itself, since loading the management classes would slow every run. */
    static Memory of(File root, long heapBytes) {
        long limit = controlGroupLimit(root);
        boolean mayBeHalf = limit == Long.MAX_VALUE && heapBytes <= SMALL_HEAP_BYTES;
        return new Memory(Math.min(limit, Math.min(heapBytes, Long.MAX_VALUE / 4) * (mayBeHalf ? 2 : 4)), heapBytes);
    }

    /** The size for a cache that would have the given one where memory is ample. */
    public long share(long fullSize) {
        double share = (double) (totalBytes - BASE_BYTES) / (AMPLE_BYTES - BASE_BYTES);
        return (long) (fullSize * Math.max(SMALLEST_SHARE, Math.min(1, share)));
    }

    /** Like {@link #share}, for a cache in Java's heap. */
    public long shareOfHeap(long fullBytes) {
        return Math.min(share(fullBytes), (long) (heapBytes * HEAP_SHARE_OF_ONE_ARRAY));
    }

    /** The lowest limit of the process's group and those above it. See https://docs.kernel.org/admin-guide/cgroup-v2.html. */
    private static long controlGroupLimit(File root) {
        long lowest = Long.MAX_VALUE;
        for (String line : read(new File(root, "proc/self/cgroup")).split("\n", -1)) {
            String[] parts = line.split(":", 3);
            if (parts.length == 3 && (parts[1].isEmpty() || parts[1].equals("memory"))) {
                File groups = new File(root, "sys/fs/cgroup/" + parts[1]);
                String name = parts[1].isEmpty() ? "memory.max" : "memory.limit_in_bytes";
                for (File group = new File(parts[2]); group != null; group = group.getParentFile()) {
                    lowest = Math.min(lowest, parseLimit(read(new File(groups, group + "/" + name))));
                }
            }
        }
        return lowest;
    }

    /** No limit is "max" in version 2 of the groups, and a number of 19 digits in version 1. */
    private static long parseLimit(String text) {
        boolean isLimit = !text.isEmpty() && text.length() < 19 && Character.isDigit(text.charAt(0));
        return isLimit ? Long.parseLong(text) : Long.MAX_VALUE;
    }

    private static String read(File file) {
        try (InputStream in = new FileInputStream(file)) {
            return new String(in.readNBytes(1 << 13), UTF_8).strip();
        } catch (IOException absent) {
            return "";
        }
    }
}
