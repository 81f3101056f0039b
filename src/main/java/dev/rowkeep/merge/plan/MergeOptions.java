package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.write.model.RowPolicy;
import dev.rowkeep.write.model.RunPolicy;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked of a merge. Names are as typed.
 *
 * @param tables empty for every table that both files have
 * @param keys pairs of a table and the comma-separated columns that identify its rows
 * @param references pairs of CHILD.COLUMN and either PARENT, PARENT.COLUMN or "none"
 */
public record MergeOptions(
        List<String> tables,
        List<Map.Entry<String, String>> keys,
        List<Map.Entry<String, String>> references,
        RowPolicy.IfExists ifExists,
        @Nullable String ifNewer,
        RunPolicy.OnConflict onConflict,
        ColumnRules.Extra extraColumns,
        boolean create,
        boolean dryRun) {

    /** Fails for a name that none of the files has. */
    public void checkNames(Schema stored, List<Schema> sources) {
        List<Schema> all = Stream.concat(Stream.of(stored), sources.stream()).toList();
        tables.forEach(name -> requireTable("--table", name, sources, "no source has"));
        keys.forEach(key -> requireTable("--key", key.getKey(), all, "none of the files has"));
        references.forEach(reference -> {
            String parent = reference.getValue();
            requireColumn(reference.getKey(), all);
            if (!parent.equalsIgnoreCase(References.NONE)
                    && all.stream()
                            .allMatch(schema ->
                                    QualifiedColumn.find(parent, schema).isEmpty())) {
                requireTable("--reference", parent, all, "none of the files has");
            }
        });
    }

    List<String> keyOf(Schema schema, Table table) {
        List<String> lists = keys.stream()
                .filter(key -> schema.isNameOf(key.getKey(), table.name()))
                .map(Map.Entry::getValue)
                .toList();
        return Names.split(lists, table.columnNames());
    }

    private static void requireTable(String option, String name, List<Schema> schemas, String nobodyHas) {
        List<String> known = schemas.stream()
                .flatMap(schema -> schema.entries().stream())
                .filter(entry -> entry.type() != Table.Type.VIEW)
                .map(Schema.Entry::name)
                .distinct()
                .toList();
        if (Names.find(known, each -> each, name).isEmpty()) {
            throw Failure.usage(
                    option + " names the table " + name + ", which " + nobodyHas,
                    Suggestions.advise(name, known, "tables"));
        }
    }

    private static void requireColumn(String typed, List<Schema> schemas) {
        List<QualifiedColumn> found = schemas.stream()
                .flatMap(schema -> QualifiedColumn.find(typed, schema).stream())
                .toList();
        if (found.isEmpty()) {
            if (typed.contains(".")) {
                requireTable(
                        "--reference", typed.substring(0, typed.lastIndexOf('.')), schemas, "none of the files has");
            }
            throw Failure.usage(
                    "--reference " + typed + " names no column", "Write it as in --reference album.artist_id=artist.");
        }
        if (found.stream().noneMatch(QualifiedColumn::exists)) {
            found.get(0).table().column(found.get(0).column()); // Fails, and suggests near names.
        }
    }
}
