package dev.rowkeep.inspect;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Map;

/** Tells the tables that hold a user's data from those that SQLite, Android, Room and extensions keep for themselves. */
public final class UserTables {

    /** What follows a virtual table's name and an underscore in the names of its internal tables, by module. */
    private static final Map<String, String> INTERNAL_SUFFIXES = Map.of(
            "vec0", "info|chunks|rowids|auxiliary|(vector_chunks|metadatachunks|metadatatext)\\d+",
            "vss0", "index|data",
            "spellfix1", "vocab",
            "geopoly", "node|parent|rowid");

    private static final String SPATIALITE_TABLES =
            "(views_|virts_)?geometry_columns.*|spatial_ref_sys.*|spatialite_history|sql_statements_log|data_licenses";

    private UserTables() {}

    public static List<Schema.Entry> of(Schema schema) {
        return schema.entries().stream()
                .filter(entry -> entry.type() == Table.Type.TABLE || entry.type() == Table.Type.VIRTUAL)
                .filter(entry -> !entry.isInternal() && !AndroidMetadata.isMetadataTable(entry.name()))
                .toList();
    }

    /**
     * Whether a table appears to be an extension's own. SQLite cannot tell without the extension, so this goes by name.
     * For a missing module that is not listed here, any suffix after the virtual table's name counts.
     */
    public static boolean belongsToExtension(Schema schema, String table) {
        String name = Sql.fold(table);
        if (name.matches(SPATIALITE_TABLES)
                && schema.findEntry("geometry_columns").isPresent()
                && schema.findEntry("spatial_ref_sys").isPresent()) {
            return true;
        }
        return schema.entries().stream()
                .filter(entry -> name.startsWith(Sql.fold(entry.name()) + "_"))
                .anyMatch(entry -> entry.findVirtual()
                        .map(virtual ->
                                INTERNAL_SUFFIXES.getOrDefault(virtual.module(), schema.hasModule(entry) ? null : ".+"))
                        .filter(name.substring(entry.name().length() + 1)::matches)
                        .isPresent());
    }
}
