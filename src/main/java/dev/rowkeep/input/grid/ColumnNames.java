package dev.rowkeep.input.grid;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.column.NameIndex;
import dev.rowkeep.input.format.TableHints;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The names of a row's cells, fitted to the rows of the sample. An empty name stands for a column that is ignored. */
final class ColumnNames {
    private static final String UNNAMED = "column";
    private static final int MOST_LISTED = 3;
    private static final int FIRST_ROWS = 20;

    private final List<String> names;
    private final List<GridRow> rows;
    private final Place place;
    private final TableHints hints;
    private final Notices notices;
    private final Predicate<String> known;
    private final boolean newTable;
    private final List<String> findings = new ArrayList<>();
    private int mostRequired = Integer.MAX_VALUE;

    /** @param place where the header is, or the first row */
    ColumnNames(List<String> given, List<GridRow> rows, Place place, TableHints hints, Notices notices) {
        this.rows = rows;
        this.place = place;
        this.hints = hints;
        this.notices = notices;
        names = new ArrayList<>(given);
        known = hints.recognizer(List.of());
        newTable = hints.columns().isEmpty();
        addBlankColumns();
    }

    /** Whether cells without a header could go to numbered columns: the table is new, or was made so. */
    static boolean canBeNumbered(TableHints hints) {
        return hints.columns().isEmpty() || hints.recognizer(List.of()).test(UNNAMED + 1);
    }

    /** Mends names that come from the file's header: too few or too many, empty ones and repeated ones. */
    void mend(GridRow header, boolean pad) {
        mostRequired = fitToRows(header, pad);
        nameUnnamed();
        numberRepeated();
    }

    List<String> names() {
        return names;
    }

    /** The fewest cells that a row must have. */
    int leastWidth() {
        return Math.min(mostRequired, namedWidth());
    }

    /** What {@link #mend} did, as phrases for a note. */
    List<String> findings() {
        return findings;
    }

    /** Some programs end the rows with separators, but not the header. */
    private void addBlankColumns() {
        List<GridRow> first = rows.subList(0, Math.min(rows.size(), FIRST_ROWS));
        int named = names.size();
        if (Shapes.usualWidth(first) <= named) {
            return;
        }
        List<GridRow> longer = first.stream()
                .filter(row -> row.width() > named && row.filledWidth() <= named)
                .toList();
        int width = longer.size() * 2 >= first.size() ? Math.min(Shapes.usualWidth(longer), Limits.COLUMNS) : named;
        names.addAll(Collections.nCopies(width - named, ""));
    }

    /**
     * Where nearly all rows agree on another width than the header's, the header is what is wrong.
     *
     * @return the most cells that a row must have
     */
    private int fitToRows(GridRow header, boolean pad) {
        int width = Shapes.usualWidth(rows);
        if (width <= names.size() && width >= namedWidth()) {
            return names.size();
        }
        long agreeing = rows.stream().filter(row -> row.width() == width).count();
        if (agreeing < (newTable || width > names.size() ? 2 : 3)
                || agreeing * 10 < rows.size() * 9L
                || width < 2
                || width > Limits.COLUMNS) {
            return names.size();
        }
        String mismatch =
                place + ": the header has " + Counts.plural(names.size(), "cell") + " and the rows have " + width;
        if (width > names.size()) {
            boolean rowNames = width == names.size() + 1 && startsWithRowNames(header);
            if (newTable || known.test(UNNAMED + (rowNames ? 1 : width))) {
                notices.warn(
                        Warning.HEADER_WIDTH,
                        mismatch + (rowNames ? ", so the first" : ", so the last")
                                + " cells are taken to have no name. Name them all with --columns and "
                                + ShellCommand.option("--skip-lines", header.lastLine()));
                names.addAll(rowNames ? 0 : names.size(), Collections.nCopies(width - names.size(), ""));
            }
        } else if (names.size() - Collections.frequency(names, "") == width) {
            notices.warn(Warning.HEADER_WIDTH, mismatch + ", so its empty cells are left out");
            names.removeIf(String::isEmpty);
        } else if (!pad) {
            notices.warn(
                    Warning.HEADER_WIDTH,
                    mismatch + ", so they give no value for " + listed(names.subList(width, namedWidth()))
                            + ". --pad says that this is meant");
            return width;
        }
        return names.size();
    }

    /** R writes a label before each row, and no name for it. */
    private boolean startsWithRowNames(GridRow header) {
        List<String> labels = Shapes.column(rows, 0);
        if (Set.copyOf(labels).size() < rows.size()
                || header.cell(0).matches("(?i)(.*[ _])?(id|no|nr|key|code|name)\\.?")) {
            return false;
        }
        List<Integer> numbers = Shapes.numberColumns(rows, header.width() + 1);
        boolean counted =
                IntStream.range(0, labels.size()).allMatch(i -> labels.get(i).equals(Integer.toString(i + 1)));
        return counted
                || (header.isQuoted(0) && rows.stream().allMatch(row -> row.isQuoted(0)))
                || (numbers.size() == header.width() && !numbers.contains(0));
    }

    private void nameUnnamed() {
        List<String> made = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            if (names.get(i).isEmpty() && hasData(i)) {
                names.set(i, UNNAMED + (i + 1));
                made.add(names.get(i));
            }
        }
        made.removeIf(known);
        if (!made.isEmpty()) {
            findings.add("empty names (called " + listed(made) + ")");
        }
    }

    /** The label of a last row of totals may stand beside the table, and makes no column. */
    private boolean hasData(int index) {
        List<String> cells = Shapes.column(rows, index);
        boolean label =
                rows.size() > 2 && TotalsRow.isLabel(rows.get(rows.size() - 1).cell(index));
        return cells.size() > (label ? 1 : 0);
    }

    /** A repeated name for a column that exists stays as it is, and is refused later, since either could be meant. */
    private void numberRepeated() {
        Set<String> taken = new HashSet<>();
        for (String name : names) {
            taken.add(NameIndex.folded(name));
        }
        Map<String, String> firstSpelling = new HashMap<>();
        Map<String, Integer> lastNumber = new HashMap<>();
        List<String> made = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String folded = NameIndex.folded(names.get(i));
            String first = folded.isEmpty() ? null : firstSpelling.putIfAbsent(folded, Spaces.strip(names.get(i)));
            if (first != null) {
                int number = lastNumber.getOrDefault(folded, 1) + 1;
                while (!taken.add(folded + "_" + number)) {
                    number++;
                }
                lastNumber.put(folded, number);
                String numbered = first + "_" + number;
                if (newTable || known.test(numbered) || (hints.createsColumns() && !known.test(first))) {
                    names.set(i, numbered);
                    made.add(numbered);
                }
            }
        }
        if (!made.isEmpty()) {
            findings.add("repeated names (numbered " + listed(made) + ")");
        }
    }

    /** The table's columns in order. A table that was made from such a file has numbered ones, perhaps after an _id. */
    static List<String> positional(TableSample sample, TableHints hints) {
        GridRow first = sample.first();
        IntPredicate isEmpty = index -> first.cell(index).isBlank()
                && Shapes.column(sample.below(), index).isEmpty();
        List<String> columns = hints.columns().stream()
                .filter(column -> !column.isGenerated() && !column.hidden())
                .map(Column::name)
                .toList();
        int numbered = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).matches(UNNAMED + "\\d+"))
                .findFirst()
                .orElse(-1);
        boolean madeHere = numbered == 0 || (numbered == 1 && columns.get(0).equals("_id"));
        List<String> names = new ArrayList<>(columns.subList(madeHere ? numbered : 0, columns.size()));
        // A table may start further right than the first column, as on many sheets.
        for (int i = 0; !names.isEmpty() && names.size() < first.filledWidth() && isEmpty.test(i); i++) {
            names.add(0, "");
        }
        boolean ragged = sample.countRowsOf(first.width()) * 2 < sample.below().size();
        boolean fitsTable = !names.isEmpty() && ragged;
        for (int i = names.size(); i < first.cells().size() && !fitsTable; i++) {
            names.add(isEmpty.test(i) ? "" : UNNAMED + (i + 1));
        }
        return names.isEmpty() ? List.of(UNNAMED + 1) : names;
    }

    private int namedWidth() {
        int width = names.size();
        while (width > 1 && names.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    private static String listed(List<String> names) {
        return Suggestions.listed(names, MOST_LISTED);
    }
}
