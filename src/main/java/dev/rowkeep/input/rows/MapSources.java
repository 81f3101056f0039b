package dev.rowkeep.input.rows;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Field;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.column.ColumnRules;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.format.Records;
import dev.rowkeep.input.json.JsonReader;
import dev.rowkeep.schema.Column;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Watches that each field which {@code --map} renames appears in the input, since a mistyped one would go unnoticed. */
final class MapSources {
    private static final int DEEPEST = 5;

    private final ColumnRules rules;
    private final List<String> columns;
    private final String inputName;
    private final Notices notices;
    private final Set<String> missing;
    private final Set<String> seen = new LinkedHashSet<>();

    MapSources(ColumnRules rules, List<Column> columns, String inputName, Notices notices) {
        this.inputName = inputName;
        this.notices = notices;
        this.rules = rules;
        this.columns = Column.names(columns);
        missing = new LinkedHashSet<>(rules.mapSources());
    }

    /** Checks before anything is written, except in a pipe without a header, whose rows must not be kept waiting. */
    void checkAhead(List<OpenFile> files, boolean isStream) {
        boolean hasHeaders =
                files.stream().allMatch(file -> file.records().findHeader().isPresent());
        files.forEach(file ->
                file.records().findHeader().ifPresent(header -> header.names().forEach(this::see)));
        if (hasHeaders) {
            warnWhereTargetIsGiven();
        }
        if (hasHeaders && !missing.isEmpty()) {
            String source = missing.iterator().next();
            throw Failure.usage(
                    "--map renames " + source + ", but " + inputName + " has no such column",
                    Suggestions.advise(source, seen, "input's columns"));
        }
        if (!isStream && files.stream().allMatch(this::searchFile)) {
            refuseMistyped();
        }
    }

    void see(InputRecord record) {
        if (!missing.isEmpty()) {
            record.fields().forEach(field -> see(field.name()));
            if (missing.stream().anyMatch(source -> source.contains("."))) {
                seeNested(record, "", 0);
            }
        }
    }

    /** Call this after the last row. */
    void finish() {
        warnWhereTargetIsGiven();
        refuseMistyped();
        if (!seen.isEmpty()) {
            missing.forEach(source -> notices.warn(
                    Warning.MAP_SOURCE_ABSENT,
                    "--map renames " + source + ", but no row of " + inputName + " has such a field"));
        }
        missing.clear();
    }

    /** Returns false at an error in the file, which the pass over the rows reports in its place. */
    private boolean searchFile(OpenFile file) {
        if (missing.isEmpty()) {
            return true;
        }
        try {
            RecordReader records = file.records().read(Records.Pass.LOOK_AHEAD);
            for (InputRecord record = records.next(); record != null && !missing.isEmpty(); record = records.next()) {
                see(record);
            }
            return true;
        } catch (Failure unreadable) {
            return false;
        }
    }

    private void see(String name) {
        if (seen.size() < 2 * Limits.COLUMNS ? seen.add(name) : !seen.contains(name)) {
            rules.findMapSource(name).ifPresent(missing::remove);
        }
    }

    private void seeNested(InputRecord object, String prefix, int depth) {
        for (Field field : object.fields()) {
            if (depth > 0) {
                see(prefix + field.name());
            }
            if (field.kind() == Field.Kind.OBJECT && depth < DEEPEST) {
                seeNested(JsonReader.members(field, object.line()), prefix + field.name() + ".", depth + 1);
            }
        }
    }

    /** A script that was mended for a renamed column must survive the night on which the old name returns. */
    private void warnWhereTargetIsGiven() {
        for (String source : List.copyOf(missing)) {
            findFieldForTarget(source).ifPresent(field -> {
                missing.remove(source);
                notices.warn(
                        Warning.MAP_SOURCE_ABSENT,
                        "--map renames " + source + ", which " + inputName + " lacks, so its " + Place.excerpt(field)
                                + " is stored instead");
            });
        }
    }

    private Optional<String> findFieldForTarget(String source) {
        NameIndex target = NameIndex.of(List.of(rules.renamed(source)));
        return seen.stream()
                .filter(name -> target.find(rules.renamed(name)).isPresent())
                .findFirst();
    }

    /** A name that already leads to a column is no evidence: address2 may simply be absent beside address1. */
    private void refuseMistyped() {
        for (String source : missing) {
            if (findFieldForTarget(source).isPresent()) {
                continue;
            }
            List<String> unused = seen.stream()
                    .filter(name -> rules.findMapSource(name).isEmpty()
                            && rules.findColumn(name, columns).isEmpty())
                    .toList();
            for (String spelling : List.of(source, source.replace('.', '_'))) {
                if (!Suggestions.near(spelling, unused).isEmpty()) {
                    throw Failure.usage(
                            "--map renames " + source + ", but no row of " + inputName + " has such a field",
                            Suggestions.advise(spelling, unused, "fields"));
                }
            }
        }
    }
}
