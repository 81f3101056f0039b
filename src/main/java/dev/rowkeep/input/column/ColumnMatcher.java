package dev.rowkeep.input.column;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;

/** Finds the column of a table for each name in an input. */
public final class ColumnMatcher {
    private static final int MOST_LISTED = 5;

    private final Table table;
    private final ColumnRules rules;
    private final Notices notices;
    private final NameIndex index;
    private final Map<String, Column> byName = new HashMap<>();
    private final Set<Column> given = ConcurrentHashMap.newKeySet();
    private final Set<String> ignored = new CopyOnWriteArraySet<>();

    public ColumnMatcher(Table table, ColumnRules rules, Notices notices) {
        this.table = table;
        this.rules = rules;
        this.notices = notices;
        index = NameIndex.of(table.columnNames());
        table.columns().forEach(column -> byName.put(column.name(), column));
        if (rules.extra() == ColumnRules.Extra.IGNORE) {
            // Table.column fails for such a name. Otherwise a mistyped --map would drop its column without a word.
            rules.mapTargets().stream()
                    .filter(name -> index.find(name).isEmpty())
                    .forEach(table::column);
        }
    }

    /** The column that a name leads to, even if it cannot be written. */
    public Optional<Column> find(String name) {
        return index.find(rules.renamed(name)).map(byName::get);
    }

    /** The column to write for a name; empty if its values are to be left out. Fails if the table should have one. */
    public Optional<Column> findWritable(String name, Place place) {
        Optional<Column> found = find(name);
        if (found.isEmpty() && rules.extra() != ColumnRules.Extra.IGNORE) {
            throw noColumns(List.of(name), place);
        }
        if (found.isEmpty() && ignored.size() < Limits.COLUMNS) {
            ignored.add(name);
        }
        if (found.isPresent() && given.add(found.get()) && found.get().isGenerated()) {
            notices.warn(
                    Warning.GENERATED_COLUMN,
                    found.get().name() + " is a generated column, so its values in " + place.input() + " are left out");
        }
        return found.filter(column -> !column.isGenerated());
    }

    public List<String> listIgnored() {
        return List.copyOf(ignored);
    }

    /** The column to which an option gives a value. {@code --map} and {@code --extra-columns ignore} do not apply to it. */
    public Column columnOfOption(String name, String option) {
        Column column = index.find(name)
                .map(byName::get)
                .orElseThrow(() -> Failure.usage(
                        option + " names " + name + ", but " + table.name() + " has no such column",
                        Suggestions.advise(name, table.columnNames(), "columns")
                                + "\nTo add the column, use --extra-columns add."));
        if (column.isGenerated()) {
            throw Failure.usage(
                    option + " names " + name + ", which is a generated column", "Name one that can be written.");
        }
        given.add(column);
        return column;
    }

    /** The columns that names and options have led to. */
    public Set<Column> listGiven() {
        return Set.copyOf(given);
    }

    /** Fails unless each name of a header has a column of its own, or is to be left out. */
    public void checkHeader(List<String> names, Place place) {

        Map<Column, String> taken = new HashMap<>();
        List<String> unknown = new ArrayList<>();
        for (String name : names) {
            Optional<Column> column = find(name);
            String earlier = column.map(found -> taken.put(found, name)).orElse(null);
            if (earlier != null) {
                throw twoNames(earlier, name, column.orElseThrow().name(), place);
            }
            if (column.isEmpty()) {
                unknown.add(name);
            }
        }
        if (!unknown.isEmpty() && (rules.extra() != ColumnRules.Extra.IGNORE || taken.isEmpty())) {
            throw noColumns(unknown, place);
        }
    }

    static Failure twoNames(String first, String second, String column, Place place) {
        return Failure.input(
                place + ": " + Place.excerpt(first) + " and " + Place.excerpt(second) + " both name the column "
                        + column,
                "Rename or remove one of them.");
    }

    /** The failure for names that lead to no column. */
    public Failure noColumns(List<String> names, Place place) {
        List<String> renamed = names.stream().map(rules::renamed).toList();
        String listed = Suggestions.listed(renamed.stream().map(Place::excerpt).toList(), MOST_LISTED);
        String mistyped = renamed.stream()
                .limit(MOST_LISTED)
                .filter(name -> !Suggestions.near(name, table.columnNames()).isEmpty())
                .findFirst()
                .orElse(renamed.get(0));
        return Failure.usage(
                place + ": " + table.name() + " has no column" + (names.size() == 1 ? " " : "s ") + listed,
                Suggestions.advise(mistyped, table.columnNames(), "columns")
                        + (rules.extra() == ColumnRules.Extra.IGNORE
                                ? "\nNo name in the input is a column. Rename one with --map SOURCE=COLUMN."
                                : "\nRename a column with --map SOURCE=COLUMN, or use --extra-columns ignore or add."));
    }
}
