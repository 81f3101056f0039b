package dev.rowkeep.output.inspect;

import dev.rowkeep.inspect.TableProfile;
import dev.rowkeep.inspect.ValueExcerpt;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import java.util.List;

/** Prints {@code inspect DB TABLE} as JSON. */
public record ProfileJson(JsonWriter json, TableProfile profile) {

    public static void print(Console console, TableProfile profile) {
        JsonWriter.printReport(console, json -> new ProfileJson(json, profile).write());
    }

    static void writeKeys(JsonWriter json, List<Key> keys) {
        json.objects("keys", keys, key -> {
            json.field("kind", key.kind()).field("columns", key.labels());
            key.findWhere().ifPresent(where -> json.field("where", where));
        });
    }

    private void write() {
        Table table = profile.table();
        json.field("name", table.name())
                .field("type", table.type())
                .field("rowid", table.rowid())
                .field("strict", table.strict())
                .field("rows", profile.rows())
                .field("size", profile.size());
        json.objects("columns", table.columns(), this::writeColumn);
        writeKeys(json, table.keys());
        json.objects(
                "indexes",
                table.indexes(),
                index -> json.field("name", index.name())
                        .field("unique", index.unique())
                        .field(
                                "columns",
                                index.terms().stream().map(Term::label).toList())
                        .field("where", index.where()));
        json.objects("foreign_keys", table.foreignKeys(), this::writeForeignKey);
        json.objects("referenced_by", profile.references(), this::writeForeignKey);
        json.objects(
                "triggers",
                table.triggers(),
                trigger -> json.field("name", trigger.name())
                        .field("timing", trigger.timing())
                        .field("event", trigger.event())
                        .field("sql", trigger.sql()));
        json.objects(
                "first_rows",
                profile.firstRows(),
                row -> row.forEach((column, value) -> writeExcerpt(column.name(), value)));
        profile.problem().ifPresent(problem -> json.field("problem", problem));
        json.field("sql", table.sql());
    }

    private void writeColumn(Column column) {
        json.field("name", column.name())
                .field("type", column.declaredType())
                .field("not_null", column.notNull())
                .field("default", column.defaultSql())
                .field("generated", column.generatedSql())
                .field("collation", column.collation());
        profile.findProfile(column).ifPresent(values -> {
            json.field("nulls", values.nulls())
                    .field(values.exact() ? "distinct" : "distinct_above", values.distinct());
            writeExcerpt("min", values.least());
            writeExcerpt("max", values.greatest());
            json.name("storage_classes").beginObject();
            values.classes().forEach(json::field);
            json.endObject().field("all_null", values.isAllNull());
            values.times()
                    .ifPresent(times -> json.name("time")
                            .beginObject()
                            .field("form", times.epoch().form())
                            .field("min", times.earliest().toString())
                            .field("max", times.latest().toString())
                            .endObject());
            if (!values.blobKinds().isEmpty()) {
                json.name("blob_kinds").beginObject();
                values.blobKinds().forEach((kind, count) -> json.field(EnumWords.of(kind), count));
                json.endObject();
            }
        });
    }

    private void writeForeignKey(ForeignKey key) {
        json.field("table", key.child())
                .field("columns", key.columns())
                .field("parent", key.parent())
                .field("parent_columns", key.parentColumns())
                .field("on_delete", key.onDelete())
                .field("on_update", key.onUpdate())
                .field("deferred", key.deferred());
    }

    private void writeExcerpt(String name, ValueExcerpt excerpt) {
        if (excerpt.isWhole()) {
            json.field(name, excerpt.start());
        } else {
            json.name(name)
                    .beginObject()
                    .field("$start", excerpt.start())
                    .field("bytes", excerpt.bytes())
                    .endObject();
        }
    }
}
