package dev.rowkeep.write.model;

import org.jspecify.annotations.Nullable;

/**
 * How a report points at a stored row.
 *
 * @param rowid null in a WITHOUT ROWID table and in a view
 * @param uri the row's address in a ContentProvider
 */
public record Identity(
        @Nullable Long rowid, Tuple key, @Nullable String uri) {
    public Identity(@Nullable Long rowid, Tuple key) {
        this(rowid, key, null);
    }
}
