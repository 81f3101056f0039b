package dev.rowkeep.output.report;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Warnings;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The report of a batch: a row for each step, the rows that the steps list, and one summary. */
public final class BatchReport {
    private static final Hints HINTS = new Hints(
            "--on-conflict skip on a line commits its other rows.",
            "--rejects FILE on a line saves its conflicting rows.");

    /**
     * What one line of the batch did.
     *
     * @param name the table, or for a script its file
     * @param moreFields the fields that the line's command adds to its report in JSON
     */
    public record Line(
            long number,
            String name,
            Report rows,
            Summary summary,
            List<Warnings.Entry> warnings,
            Consumer<JsonWriter> moreFields) {
        ReportLayout.Totals totals() {
            return rows.totals(summary, warnings, moreFields);
        }
    }

    /** A row among those of other steps, which therefore always shows its table and its file. */
    private record StepOrigin(
            Origin row, long step, String table, @Nullable String onlyFile) implements Origin {
        @Override
        public @Nullable String file() {
            return row.file() == null ? onlyFile : row.file();
        }

        @Override
        public String describe(Outcome outcome) {
            return new Origin.Line(table, file()).describe(outcome);
        }

        @Override
        public boolean hasLine(Outcome outcome) {
            return row.hasLine(outcome);
        }

        @Override
        public Map<String, Value> fields() {
            return Map.of("step", Value.of(step));
        }
    }

    private final Console console;
    private final Format format;
    private final TextLayout text;

    public BatchReport(Console console, Format format) {
        this.console = console;
        this.format = format;
        text = new TextLayout(console, HINTS);
    }

    /**
     * The report that takes the outcomes of one line.
     *
     * @param usual the rows that the line's command lists when it runs alone. Text lists only the conflicts
     */
    public Report newStep(
            long line, String table, List<String> files, @Nullable Listing chosen, Listing usual, Hints hints) {
        String onlyFile = files.size() == 1 && !files.get(0).equals("-") ? files.get(0) : null;
        return new Report(
                console,
                format == Format.TEXT ? text : new JsonLayout(console, format),
                requireNonNullElse(chosen, format == Format.TEXT ? Listing.CONFLICTS : usual),
                hints,
                row -> format == Format.JSON ? row : new StepOrigin(row, line, table, onlyFile));
    }

    public void print(List<Line> lines, Summary total) {
        console.status("");
        if (format == Format.TEXT) {
            printText(lines, total);
        } else {
            printJson(lines, total);
        }
    }

    private void printText(List<Line> lines, Summary total) {
        if (!console.isQuiet() || total.tally().conflicts() > 0) {
            printTable(lines);
            console.println();
        }
        List<String> sentences = new ArrayList<>();
        List<RejectsFile.Saved> rejects = new ArrayList<>();
        boolean hasRejectedRows = false;
        for (Line line : lines) {
            line.rows().printRows(line.summary());
            ReportLayout.Totals totals = line.totals();
            Stream.concat(remarksOf(line), totals.advice().stream())
                    .forEach(sentence -> sentences.add(line.name() + ": " + sentence));
            rejects.addAll(totals.rejectsFiles());
            hasRejectedRows |= totals.hasRejectedRows();
        }
        text.end(new ReportLayout.Totals(total, rejects, hasRejectedRows, sentences, List.of(), json -> {}));
    }

    private static Stream<String> remarksOf(Line line) {
        return line.summary().fate() == Summary.Fate.NOTHING_TO_KEEP
                ? Stream.of(SummaryText.NO_TABLE)
                : line.summary().remarks().stream();
    }

    private void printTable(List<Line> lines) {
        List<Outcome.Kind> kinds = Stream.of(Outcome.Kind.values())
                .filter(kind -> kind.compareTo(Outcome.Kind.UNCHANGED) <= 0
                        || lines.stream()
                                .anyMatch(line -> line.summary().tally().count(kind) > 0))
                .toList();
        TextTable table = new TextTable(
                        Stream.concat(Stream.of("line", "table"), kinds.stream().map(JsonLayout::countName))
                                .toList())
                .alignRight(
                        IntStream.range(0, 2 + kinds.size()).filter(i -> i != 1).toArray());
        for (Line line : lines) {
            table.add(Stream.concat(
                            Stream.of(Long.toString(line.number()), Display.escape(line.name())),
                            kinds.stream()
                                    .map(kind ->
                                            Counts.number(line.summary().tally().count(kind))))
                    .toList());
        }
        table.print(console);
    }

    private void printJson(List<Line> lines, Summary total) {
        try (JsonWriter json = new JsonWriter(console.out())) {
            if (format == Format.JSONL) {
                lines.forEach(line -> line.rows().printRows(line.summary()));
                json.beginObject().name("summary");
            }
            JsonLayout.writeSummary(
                    json.beginObject(),
                    new ReportLayout.Totals(
                            total,
                            List.of(),
                            false,
                            List.of(),
                            console.warnings().list(),
                            more -> {}));
            json.objects("steps", lines, line -> {
                JsonLayout.writeSummary(json.field("line", line.number()), line.totals());
                if (format == Format.JSON) {
                    json.name("rows").beginArray().flush();
                    line.rows().printRows(line.summary());
                    json.endArray();
                }
            });
            json.endObject();
            (format == Format.JSONL ? json.endObject() : json).endLine();
        }
    }
}
