package dev.rowkeep.inspect;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Transaction;
import java.util.List;
import java.util.Optional;

/** The tables to draw, and the foreign keys between them. */
public record Diagram(List<Table> tables, List<ForeignKey> foreignKeys) {
    /** All user tables, or one table with its parents and children. */
    public static Diagram read(Database database, Optional<String> focus, Notices notices) {
        return Transaction.snapshot(database, () -> {
            Schema schema = Schema.read(database);
            Optional<Schema.Entry> centre = focus.map(schema::entry);
            List<Schema.Entry> entries =
                    centre.map(entry -> neighbours(schema, entry)).orElseGet(() -> schema.entries(Schema.Role.USER));
            List<Table> tables = entries.stream()
                    .map(entry -> describe(schema, entry, notices))
                    .toList();
            return new Diagram(
                    tables,
                    tables.stream()
                            .flatMap(table -> table.foreignKeys().stream())
                            .filter(key ->
                                    centre.map(entry -> touches(key, entry)).orElse(true))
                            .toList());
        });
    }

    private static List<Schema.Entry> neighbours(Schema schema, Schema.Entry centre) {
        List<ForeignKey> keys = schema.foreignKeys().stream()
                .filter(key -> touches(key, centre))
                .toList();
        return schema.entries().stream()
                .filter(entry -> entry.equals(centre) || keys.stream().anyMatch(key -> touches(key, entry)))
                .toList();
    }

    private static boolean touches(ForeignKey key, Schema.Entry entry) {
        return key.child().equals(entry.name()) || key.refersTo(entry.name());
    }

    private static Table describe(Schema schema, Schema.Entry entry, Notices notices) {
        try {
            return schema.table(entry);
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            notices.note(entry.name() + " is drawn without its columns: " + failure.detail());
            return TableProfile.withoutColumns(entry);
        }
    }
}
