package dev.rowkeep.output.report;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Style;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.schema.Column;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Tuple;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** One conflict for people: what is wrong, the input row beside the stored rows that it matched, and the advice. */
final class ConflictText {
    private static final String INDENT = "  ";
    private static final int MOST_ROWS = 5;
    private static final int VALUE_WIDTH = 28;
    private static final int GAP = 2;

    /** A stored row, and the keys that found it. */
    private record MatchedRow(Match match, List<String> keys) {}

    private final Outcome.Conflict conflict;
    private final Problem problem;
    private final String place;
    private final String table;
    private final Style style;
    private final int width;
    private final List<MatchedRow> matchedRows = new ArrayList<>();

    ConflictText(Outcome.Conflict conflict, Origin origin, Style style, int width) {
        this.conflict = conflict;
        this.problem = conflict.problem();
        this.place = Display.escape(origin.describe(conflict));
        this.table = origin.table();
        this.style = style;
        this.width = width - INDENT.length();
        problem.matches().forEach(this::addMatch);
    }

    String render() {
        List<String> lines = new ArrayList<>(Display.wrap(Display.escape(problem.message()), width));
        lines.addAll(grid());
        if (matchedRows.size() > MOST_ROWS) {
            lines.add(style.dim("and " + Counts.plural(matchedRows.size() - (long) MOST_ROWS, "more stored row")));
        }
        Display.wrap(Display.escape(problem.advice()), width).forEach(line -> lines.add(style.yellow(line)));
        return style.bold((place.isEmpty() ? "stored row" : place)
                        + (table.isEmpty() ? "" : ", " + Display.escape(table)) + ": ")
                + style.red(EnumWords.of(problem.reason()))
                + lines.stream().map(line -> "\n" + INDENT + line).collect(joining());
    }

    private void addMatch(Match match) {
        String key = String.join("+", match.columns());
        matchedRows.stream()
                .filter(matched ->
                        isSameRow(matched.match(), match) && !matched.keys().contains(key))
                .findFirst()
                .ifPresentOrElse(
                        matched -> matched.keys().add(key),
                        () -> matchedRows.add(new MatchedRow(match, new ArrayList<>(List.of(key)))));
    }

    private static boolean isSameRow(Match one, Match other) {
        return Objects.equals(one.row().rowid(), other.row().rowid())
                && one.stored().equals(other.stored());
    }

    private List<String> grid() {
        List<String> labels = new ArrayList<>();
        List<Tuple> rows = new ArrayList<>();
        if (!conflict.values().columns().isEmpty()) {
            labels.add("input");
            rows.add(conflict.values());
        }
        for (MatchedRow matched : matchedRows.subList(0, Math.min(MOST_ROWS, matchedRows.size()))) {
            labels.add(label(matched));
            rows.add(matched.match().stored());
        }
        if (rows.isEmpty()) {
            return List.of();
        }
        int room = width - labels.stream().mapToInt(Display::width).max().orElse(0);
        List<Column> columns = columnsThatFit(rows, room);
        TextTable grid = new TextTable().keepWhole(0);
        grid.add(withLabel("", columns.stream().map(column -> style.dim(Display.escape(column.name())))));
        for (int i = 0; i < rows.size(); i++) {
            Tuple row = rows.get(i);
            grid.add(withLabel(style.dim(labels.get(i)), columns.stream().map(column -> cell(row, column))));
        }
        return grid.lines(width, style);
    }

    private String label(MatchedRow matched) {
        Long rowid = matched.match().row().rowid();
        String row = rowid != null ? "rowid " + rowid : matched.match().isNew() ? "earlier input" : "stored";
        return place.isEmpty()
                ? row
                : row + ", by " + Display.clip(Display.escape(String.join(", ", matched.keys())), VALUE_WIDTH);
    }

    /** A wide row shows first the columns that the conflict is about, and then as many others as there is room for. */
    private List<Column> columnsThatFit(List<Tuple> rows, int room) {
        List<Column> byInterest = rows.stream()
                .flatMap(row -> row.columns().stream())
                .distinct()
                .sorted(Comparator.comparing(column -> !isMentioned(column)))
                .toList();
        List<Column> shown = new ArrayList<>();
        int left = room;
        for (Column column : byInterest) {
            int needed = rows.stream()
                    .mapToInt(row -> Display.width(cell(row, column)))
                    .max()
                    .orElse(0);
            left -= GAP + Math.max(needed, Display.width(column.name()));
            if (left < 0 && !shown.isEmpty()) {
                break;
            }
            shown.add(column);
        }
        shown.sort(Comparator.comparingInt(Column::position));
        return shown;
    }

    private boolean isMentioned(Column column) {
        return problem.message().contains(column.name())
                || problem.matches().stream().anyMatch(match -> match.columns().contains(column.name()));
    }

    private static String cell(Tuple row, Column column) {
        return row.find(column).map(value -> Display.value(value, VALUE_WIDTH)).orElse("");
    }

    private static List<String> withLabel(String label, Stream<String> cells) {
        return Stream.concat(Stream.of(label), cells).toList();
    }
}
