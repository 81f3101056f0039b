package dev.rowkeep.merge.plan;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.write.model.RunPolicy;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * What the user asked of a merge. Names are as typed.
 *
 * @param tables empty for every table that both files have
 * @param keys pairs of a table and the comma-separated columns that identify its rows
 * @param references pairs of CHILD.COLUMN and either PARENT, PARENT.COLUMN or "none", each perhaps with :COLUMN=VALUE
 */
public record MergeOptions(
        List<String> tables,
        List<Map.Entry<String, String>> keys,
        List<Map.Entry<String, String>> references,
        TablePolicies policies,
        RunPolicy.OnConflict onConflict,
        ColumnRules.Extra extraColumns,
        boolean create,
        boolean hasBase,
        boolean dryRun) {

    /** Fails for a name that none of the files has. */
    public void checkNames(Schema stored, List<Database> databases) {
        // A schema is read anew each time, since not all the sources are open at once.
        List<Schema> all = new AbstractList<>() {
            @Override
            public Schema get(int index) {
                return index == 0 ? stored : Schema.read(databases.get(index - 1));
            }

            @Override
            public int size() {
                return databases.size() + 1;
            }
        };
        List<Schema> sources = all.subList(1, all.size());
        tables.forEach(name -> requireTable("--table", name, sources, "no source has"));
        keys.forEach(key -> requireTable("--key", key.getKey(), all, "none of the files has"));
        policies.ifExists().stream()
                .map(Map.Entry::getKey)
                .filter(name -> !name.isEmpty())
                .forEach(name -> requireTable("--if-exists", name, all, "none of the files has"));
        policies.lists().forEach(name -> requireColumn("--list", name, "track.position", all));
        policies.orphans().forEach(pair -> requireColumn("--orphans", pair.getKey(), "visit.from_visit=0", all));
        policies.ifNewer().forEach(name -> requireSharedColumn("--if-newer", name, stored, sources));
        policies.keptNames(all).forEach(name -> requireSharedColumn("--keep", name, stored, sources));
        references.forEach(reference -> {
            String parent = References.parentIn(reference.getValue());
            requireColumn("--reference", reference.getKey(), "album.artist_id=artist", all);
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

    /** These options with the keys and references among the answers, for a plan that adds no column. */
    MergeOptions with(List<Question.Answer> answers) {
        BiFunction<String, List<Map.Entry<String, String>>, List<Map.Entry<String, String>>> extend =
                (option, pairs) -> Stream.concat(
                                pairs.stream(),
                                answers.stream()
                                        .filter(answer -> answer.option().equals(option))
                                        .map(answer -> answer.value().split("=", 2))
                                        .map(pair -> Map.entry(pair[0], pair[1])))
                        .toList();
        return new MergeOptions(
                tables,
                extend.apply("--key", keys),
                extend.apply("--reference", references),
                policies,
                onConflict,
                ColumnRules.Extra.IGNORE,
                create,
                hasBase,
                dryRun);
    }

    /** The column must be in a table of a source that is merged, and the database must have it there or get it. */
    private void requireSharedColumn(String option, String typed, Schema stored, List<Schema> sources) {
        List<String> known = new ArrayList<>();
        for (Schema source : sources) {
            for (Schema.Entry entry : source.entries(Schema.Role.USER)) {
                if (entry.type() == Table.Type.VIEW
                        || !source.canOpen(entry)
                        || !(tables.isEmpty()
                                || tables.stream().anyMatch(name -> source.isNameOf(name, entry.name())))) {
                    continue;
                }
                Optional<Table> ours = stored.findTable(entry.name());
                source.table(entry).columnNames().stream()
                        .filter(name -> ours.map(table -> extraColumns == ColumnRules.Extra.ADD
                                        || table.findColumn(name).isPresent())
                                .orElse(create))
                        .forEach(name -> known.addAll(List.of(name, entry.name() + "." + name)));
            }
        }
        if (Names.find(known, each -> each, typed).isEmpty()) {
            throw Failure.usage(
                    option + " names " + typed + ", which no merged table has in both files",
                    Suggestions.advise(
                            typed,
                            known.stream()
                                    .filter(name -> name.contains(".") == typed.contains("."))
                                    .distinct()
                                    .toList(),
                            "columns"));
        }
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

    private static void requireColumn(String option, String typed, String example, List<Schema> schemas) {
        List<QualifiedColumn> found = schemas.stream()
                .flatMap(schema -> QualifiedColumn.find(typed, schema).stream())
                .toList();
        if (found.isEmpty()) {
            if (typed.contains(".")) {
                requireTable(option, typed.substring(0, typed.lastIndexOf('.')), schemas, "none of the files has");
            }
            throw Failure.usage(
                    ShellCommand.option(option, typed) + " names no column",
                    "Write it as in " + ShellCommand.option(option, example) + ".");
        }
        if (found.stream().noneMatch(QualifiedColumn::exists)) {
            found.get(0).table().column(found.get(0).column()); // Fails, and suggests near names.
        }
    }
}
