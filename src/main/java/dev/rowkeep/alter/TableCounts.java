package dev.rowkeep.alter;

import dev.rowkeep.schema.Trigger;

/** How many rows of a table a user's SQL has written. A row that it wrote twice counts twice. */
public record TableCounts(String name, long inserted, long updated, long deleted) {
    public long total() {
        return inserted + updated + deleted;
    }

    TableCounts plus(Trigger.Event event, long rows) {
        return switch (event) {
            case INSERT -> new TableCounts(name, inserted + rows, updated, deleted);
            case UPDATE -> new TableCounts(name, inserted, updated + rows, deleted);
            case DELETE -> new TableCounts(name, inserted, updated, deleted + rows);
        };
    }

    TableCounts plus(TableCounts other) {
        return new TableCounts(name, inserted + other.inserted, updated + other.updated, deleted + other.deleted);
    }
}
