package dev.rowkeep.inspect;

import java.util.Map;
import java.util.Optional;

/**
 * What one column holds.
 *
 * @param distinct how many different values there are besides NULL; a lower bound unless {@code exact}
 * @param classes the rows in each storage class that occurs, by SQLite's name for it, without NULL
 * @param blobKinds how many blobs there are of each kind, among the first {@link #SAMPLED_BLOBS}
 */
public record ColumnProfile(
        long nulls,
        long distinct,
        boolean exact,
        ValueExcerpt least,
        ValueExcerpt greatest,
        Map<String, Long> classes,
        Optional<TimeRange> times,
        Map<BlobKind, Long> blobKinds) {
    public static final int SAMPLED_BLOBS = 1000;

    /** False in a table without rows. */
    public boolean isAllNull() {
        return nulls > 0 && classes.isEmpty();
    }

    public boolean isMixed() {
        return classes.size() > 1;
    }
}
