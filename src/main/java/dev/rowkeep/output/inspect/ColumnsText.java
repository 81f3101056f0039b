package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.inspect.BlobKind;
import dev.rowkeep.inspect.ColumnProfile;
import dev.rowkeep.inspect.TableProfile;
import dev.rowkeep.inspect.ValueExcerpt;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Style;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The parts of {@code inspect DB TABLE} that describe the values in the columns. */
record ColumnsText(Console console, TableProfile profile) {
    private static final int BAR_CELLS = 4;
    private static final int CELL_WIDTH = 24;
    private static final int LEAST_USEFUL_WIDTH = 12;
    /** What the other five cells of a column's line need, with dates uncut. */
    private static final int WIDTH_BESIDE_NAME = 57;

    /** One line for each column, a second for dates, and one for all the columns that hold only NULL. */
    void printProfiles() {
        List<Column> shown = profile.table().columns().stream()
                .filter(column -> !isAllNull(column))
                .toList();
        List<String> allNull = profile.table().columns().stream()
                .filter(this::isAllNull)
                .map(Column::name)
                .toList();
        if (!shown.isEmpty()) {
            console.println();
            profiles(shown).print(console);
        }
        if (profile.profiles().values().stream().anyMatch(values -> !values.exact())) {
            console.println(console.style().dim("+ there are more: --exact counts them all"));
        }
        if (!allNull.isEmpty()) {
            console.println();
            console.printWrapped(
                    console.style().bold("All NULL (" + allNull.size() + "): ") + ReportParts.names(allNull));
        }
    }

    /** For each column with blobs, its name and what they are. */
    Stream<List<String>> blobKinds() {
        return describe(
                values -> !values.blobKinds().isEmpty(),
                values -> counts(values.blobKinds(), BlobKind::label)
                        + (values.classes().getOrDefault("blob", 0L) > ColumnProfile.SAMPLED_BLOBS
                                ? " among the first " + Counts.number(ColumnProfile.SAMPLED_BLOBS)
                                : ""));
    }

    /** For each column with several storage classes, its name and their counts. */
    Stream<List<String>> mixtures() {
        return describe(ColumnProfile::isMixed, values -> counts(values.classes(), name -> name));
    }

    /** Shows as many columns as stay legible. */
    void printFirstRows() {
        List<Column> columns = profile.firstRows().stream()
                .limit(1)
                .flatMap(row -> row.keySet().stream())
                .filter(column -> !isAllNull(column))
                .toList();
        if (columns.isEmpty()) {
            return;
        }
        int width = console.terminal().width() - 2;
        int shown = 1;
        while (shown < columns.size()
                && firstRows(columns.subList(0, shown + 1)).fits(width, LEAST_USEFUL_WIDTH)) {
            shown++;
        }
        int all = profile.table().columns().size();
        ReportParts.title(console, "First rows" + (shown == all ? "" : " (" + shown + " of " + all + " columns)"));
        firstRows(columns.subList(0, shown))
                .lines(width, console.style())
                .forEach(line -> console.println("  " + line));
    }

    private TextTable profiles(List<Column> columns) {
        Style style = console.style();
        TextTable lines = new TextTable("column", "type", "NULL", "distinct", "least", "greatest")
                .alignRight(3)
                .keepWhole(2);
        int nameWidth = console.terminal().stdout()
                ? Math.max(LEAST_USEFUL_WIDTH, console.terminal().width() - WIDTH_BESIDE_NAME)
                : Integer.MAX_VALUE;
        if (nameWidth > LEAST_USEFUL_WIDTH) {
            lines.keepWhole(0); // A cut name is harder to guess than a cut value.
        }
        for (Column column : columns) {
            Optional<ColumnProfile> found = profile.findProfile(column);
            boolean neverNull = column.notNull() || profile.table().isRowidAlias(column);
            lines.add(
                    Display.clip(Display.escape(column.name()), nameWidth),
                    Display.escape(column.declaredType()) + (column.isGenerated() ? style.dim(" generated") : ""),
                    neverNull ? style.dim("never") : found.map(this::nullShare).orElse("?"),
                    found.map(values -> Counts.number(values.distinct()) + (values.exact() ? "" : "+"))
                            .orElse("?"),
                    bound(found, ColumnProfile::least),
                    bound(found, ColumnProfile::greatest));
            found.flatMap(ColumnProfile::times)
                    .ifPresent(times -> lines.add(
                            "",
                            style.cyan(times.epoch().form()),
                            "",
                            "",
                            date(times.earliest()),
                            date(times.latest())));
        }
        return lines;
    }

    private String date(Instant time) {
        return console.style().cyan(LocalDate.ofInstant(time, ZoneOffset.UTC).toString());
    }

    private boolean isAllNull(Column column) {
        return profile.findProfile(column).filter(ColumnProfile::isAllNull).isPresent();
    }

    private String nullShare(ColumnProfile values) {
        double share = values.nulls() == 0
                ? 0
                : (double) values.nulls() / profile.rows().orElse(0);
        String percent = share > 0 && share < 0.01 ? "<1" : Long.toString(Math.min(99, Math.round(share * 100)));
        return Display.padLeft(percent + "%", 3) + " " + ReportParts.bar(share, BAR_CELLS, console.style());
    }

    private Stream<List<String>> describe(
            Predicate<ColumnProfile> wanted, Function<ColumnProfile, String> description) {
        return profile.table().columns().stream()
                .flatMap(column -> profile
                        .findProfile(column)
                        .filter(wanted)
                        .map(values -> List.of(Display.escape(column.name()), description.apply(values)))
                        .stream());
    }

    private TextTable firstRows(List<Column> columns) {
        TextTable rows = new TextTable(
                columns.stream().map(column -> Display.escape(column.name())).toList());
        profile.firstRows()
                .forEach(row -> rows.add(
                        columns.stream().map(row::get).map(ColumnsText::show).toList()));
        return rows;
    }

    private static <T> String counts(Map<T, Long> counts, Function<T, String> label) {
        return counts.entrySet().stream()
                .map(entry -> Counts.number(entry.getValue()) + " " + label.apply(entry.getKey()))
                .collect(joining(", "));
    }

    private static String bound(Optional<ColumnProfile> found, Function<ColumnProfile, ValueExcerpt> end) {
        return found.filter(values -> values.distinct() > 0)
                .map(end)
                .map(ColumnsText::show)
                .orElse("");
    }

    private static String show(ValueExcerpt excerpt) {
        boolean cutBlob = !excerpt.isWhole() && excerpt.start() instanceof Value.Blob;
        return cutBlob ? "blob of " + Display.bytes(excerpt.bytes()) : Display.value(excerpt.start(), CELL_WIDTH);
    }
}
