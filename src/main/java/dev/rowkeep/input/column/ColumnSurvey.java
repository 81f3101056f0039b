package dev.rowkeep.input.column;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.NewColumn;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.cell.TypeEvidence;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Column;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Collects the columns that an input has and a table lacks, with the evidence for their types. */
public final class ColumnSurvey {
    private final ColumnRules rules;
    private final Supplier<TypeEvidence> newEvidence;
    private final List<String> existingNames;
    private final NameIndex existing;
    private final Map<String, Candidate> byFoldedName = new LinkedHashMap<>();

    private record Candidate(String name, TypeEvidence evidence) {}

    public ColumnSurvey(List<Column> existing, ColumnRules rules, Supplier<TypeEvidence> newEvidence) {
        this.rules = rules;
        this.newEvidence = newEvidence;
        existingNames = existing.stream().map(Column::name).toList();
        this.existing = NameIndex.of(existingNames);
    }

    /** Where to report the values under this name; empty if the table has its column. */
    public Optional<TypeEvidence> findEvidence(String inputName, Place place) {
        String name = rules.renamed(inputName);
        if (existing.find(name).isPresent()) {
            return Optional.empty();
        }
        if (name.indexOf(0) >= 0) {
            throw Failure.input(place + ": the name of a column cannot hold a NUL", "Check the input's --encoding.");
        }
        Candidate candidate = byFoldedName.computeIfAbsent(
                NameIndex.folded(name), unused -> new Candidate(Spaces.strip(name), newEvidence.get()));
        if (existingNames.size() + byFoldedName.size() > Limits.COLUMNS) {
            throw Limits.tooManyColumns(place);
        }
        return Optional.of(candidate.evidence());
    }

    /** Fails if two names of a header would make one column. */
    public void checkHeader(List<String> names, Place place) {
        rules.requireSources(names, place.input());
        Map<String, String> taken = new HashMap<>();
        for (String name : names) {
            String column = rules.renamed(name);
            String earlier = existing.find(column).isPresent() ? null : taken.put(NameIndex.folded(column), name);
            if (earlier != null) {
                throw ColumnMatcher.twoNames(earlier, name, Spaces.strip(rules.renamed(earlier)), place);
            }
        }
    }

    public List<NewColumn> newColumns() {
        List<String> names = Stream.concat(
                        existingNames.stream(), byFoldedName.values().stream().map(Candidate::name))
                .toList();
        NameIndex index = NameIndex.of(names);
        Map<String, String> types = new HashMap<>();
        rules.types().forEach((typed, type) -> {
            String name = index.find(typed)
                    .or(() -> index.find(rules.renamed(typed)))
                    .orElseThrow(() -> Failure.usage(
                            "--type names " + typed + ", but there is no such column",
                            Suggestions.advise(typed, names, "columns")));
            types.put(name, type.toUpperCase(Locale.ROOT));
        });
        return byFoldedName.values().stream()
                .map(column -> new NewColumn(
                        column.name(),
                        types.getOrDefault(column.name(), column.evidence().type()),
                        types.getOrDefault(column.name(), column.evidence().keyType())))
                .toList();
    }
}
