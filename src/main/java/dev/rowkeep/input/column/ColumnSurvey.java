package dev.rowkeep.input.column;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.cell.FileConventions;
import dev.rowkeep.input.cell.TypeEvidence;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Column;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Collects the columns that an input has and a table lacks, with the evidence for their types. */
public final class ColumnSurvey {
    private static final int MOST_EXPLAINED = 5;
    private static final Pattern DATE_NAME = Pattern.compile("(?i:(?<![a-z])(date|fecha)|datum)(?![a-z])|Date$");

    private final ColumnRules rules;
    private final CellRules cellRules;
    private final List<String> existingNames;
    private final NameIndex existing;
    private final Map<String, Candidate> byFoldedName = new LinkedHashMap<>();

    /** The new columns that earlier files have named. A later file may spell them as it may spell existing ones. */
    private NameIndex fromEarlierFiles = NameIndex.of(List.of());

    private record Candidate(String name, TypeEvidence evidence) {}

    public ColumnSurvey(List<Column> existing, ColumnRules rules, CellRules cellRules) {
        this.rules = rules;
        this.cellRules = cellRules;
        existingNames = Column.names(existing);
        this.existing = NameIndex.of(existingNames);
    }

    /** Where to report the values of the column with this name; empty if the table has it. */
    public Optional<TypeEvidence> findEvidence(String name, Place place) {
        if (existing.find(name).isPresent()) {
            return Optional.empty();
        }
        if (name.indexOf(0) >= 0) {
            throw Failure.input(place + ": the name of a column cannot hold a NUL", "Check the input's --encoding.");
        }
        Candidate candidate = byFoldedName.computeIfAbsent(
                NameIndex.folded(fromEarlierFiles.find(name).orElse(name)),
                unused -> new Candidate(Spaces.strip(name), new TypeEvidence(cellRules)));
        if (existingNames.size() + byFoldedName.size() > Limits.COLUMNS) {
            throw Limits.tooManyColumns(place);
        }
        return Optional.of(candidate.evidence());
    }

    /** Fails if two names of a header would make one column. */
    public void checkHeader(List<String> names, Place place) {
        Map<String, String> taken = new HashMap<>();
        for (String name : names) {
            String column = rules.renamed(name);
            String earlier = existing.find(column).isPresent() ? null : taken.put(NameIndex.folded(column), name);
            if (earlier != null) {
                throw ColumnMatcher.twoNames(earlier, name, Spaces.strip(rules.renamed(earlier)), place);
            }
        }
    }

    public void endFile(FileConventions file) {
        byFoldedName.values().forEach(column -> column.evidence().endFile(file));
        fromEarlierFiles = NameIndex.of(newNames());
    }

    public boolean isEmpty() {
        return byFoldedName.isEmpty();
    }

    /** {@code --type} chooses a column's type, else {@code --as}, else its values. */
    public List<NewColumn> newColumns(Notices notices) {
        List<String> names =
                Stream.concat(existingNames.stream(), newNames().stream()).toList();
        Map<String, String> types = new HashMap<>();
        rules.forms(names).forEach((name, form) -> types.put(name, form.type()));
        rules.types(names).forEach((name, type) -> {
            types.put(name, type.text());
            if (!existingNames.contains(name)) {
                type.warnIfUnknown(name, notices);
            }
        });
        explainTypes(
                byFoldedName.values().stream()
                        .filter(column -> !types.containsKey(column.name()))
                        .toList(),
                notices);
        return byFoldedName.values().stream()
                .map(column -> new NewColumn(
                        column.name(),
                        types.getOrDefault(column.name(), column.evidence().type()),
                        types.getOrDefault(column.name(), column.evidence().keyType())))
                .toList();
    }

    private List<String> newNames() {
        return byFoldedName.values().stream().map(Candidate::name).toList();
    }

    /** Says where a type that the values chose may not be what the user expects. */
    private static void explainTypes(List<Candidate> columns, Notices notices) {
        List<String> reasons = columns.stream()
                .flatMap(column -> column
                        .evidence()
                        .findReasonForText(column.name())
                        .map(reason -> "In " + column.name() + ", " + reason)
                        .stream())
                .toList();
        if (!reasons.isEmpty()) {
            notices.note("amounts or dates get a TEXT column, and are stored as they are written. "
                    + String.join(". ", reasons.subList(0, Math.min(reasons.size(), MOST_EXPLAINED))));
        }

        for (Candidate column : columns) {
            if (column.evidence().looksLikeDayNumbers()
                    && DATE_NAME.matcher(column.name()).find()) {
                notices.warn(
                        Warning.NUMBER_AMONG_DATES,
                        "the new column " + column.name()
                                + " gets numbers that look like a spreadsheet's days since 1900; if they are dates, format the cells as dates there");
            }
        }
    }
}
