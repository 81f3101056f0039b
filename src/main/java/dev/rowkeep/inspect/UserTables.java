package dev.rowkeep.inspect;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import java.util.List;

/** Tells the tables that hold a user's data from those that SQLite, Android and Room keep for themselves. */
public final class UserTables {
    private UserTables() {}

    public static List<Schema.Entry> of(Schema schema) {
        return schema.entries().stream()
                .filter(entry -> entry.type() == Table.Type.TABLE || entry.type() == Table.Type.VIRTUAL)
                .filter(entry -> !isInternal(entry) && !AndroidMetadata.isMetadataTable(entry.name()))
                .toList();
    }

    public static boolean isInternal(Schema.Entry entry) {
        return entry.name().startsWith("sqlite_");
    }
}
