package dev.rowkeep.output.change;

import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.SchemaChange;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.diff.patch.Patch;
import dev.rowkeep.diff.patch.PatchStep;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.schema.Column;
import java.util.List;

/** Streams a diff as one JSON document, or as a patch in JSON Lines. */
public final class DiffJson {
    private DiffJson() {}

    /** Lists at most so many rows of each kind in each table. */
    public static void print(DatabaseDiff diff, long limit, Console console) {
        JsonWriter.printReport(console, json -> {
            json.field("identical", diff.isIdentical())
                    .objects(
                            "schema",
                            diff.schemaChanges(),
                            change -> writeSchemaChange(change, json).field("rows", change.rows()));
            json.name("tables").beginArray();
            for (TableDiff table : diff.tables()) {
                writeCounts(table, json.beginObject()).name("rows").beginArray();
                for (RowChange.Kind kind : RowChange.Kind.values()) {
                    table.readFirst(limit, kind, change -> {
                        write(change, table, json);
                        return !console.isBroken();
                    });
                }
                json.endArray().endObject();
            }
            json.endArray();
        });
    }

    public static void print(Patch patch, Console console) {
        try (JsonWriter json = new JsonWriter(console.out())) {
            patch.read(step -> {
                write(step, json);
                return !console.isBroken();
            });
        }
    }

    static JsonWriter writeSchemaChange(SchemaChange change, JsonWriter json) {
        return json.field("type", change.type())
                .field("name", change.name())
                .field("change", change.kind())
                .field("from", change.before())
                .field("to", change.after());
    }

    private static JsonWriter writeCounts(TableDiff table, JsonWriter json) {
        json.field("name", table.pair().name()).field("key", Column.names(table.key()));
        for (RowChange.Kind kind : RowChange.Kind.values()) {
            json.field(EnumWords.of(kind), table.count(kind));
        }
        return json.field("unchanged", table.unchanged());
    }

    private static void write(RowChange change, TableDiff table, JsonWriter json) {
        List<Column> compared = table.pair().compared();
        json.beginObject().field("outcome", change.kind()).field("key", RowChange.pick(change.latest(), table.key()));
        if (change.kind() == RowChange.Kind.UPDATED) {
            json.name("changes").beginObject();
            for (Column column : change.changed()) {
                json.change(
                        column.name(),
                        change.before().get(column.position()),
                        change.after().get(column.position()));
            }
            json.endObject();
        } else {
            json.field("values", RowChange.pick(change.latest(), compared));
        }
        json.endObject();
    }

    private static void write(PatchStep step, JsonWriter json) {
        json.beginObject().field("op", step.action()).field("table", step.table());
        if (step.action() != PatchStep.Action.INSERT) {
            json.field("where", step.where());
        }
        if (step.action() != PatchStep.Action.DELETE) {
            json.field("values", step.values());
        }
        if (step.expected()) {
            json.field("expect", 1);
        }
        if (step.temporary()) {
            json.field("temporary", true);
        }
        json.endObject().endLine();
    }
}
