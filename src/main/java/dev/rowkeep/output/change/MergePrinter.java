package dev.rowkeep.output.change;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.merge.MergeSummary;
import dev.rowkeep.merge.TableSummary;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.output.report.Report;
import dev.rowkeep.write.model.Outcome;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints the report of a merge, with a line for each table before the rows. */
public final class MergePrinter {
    private static final List<Outcome.Kind> COUNTED = List.of(
            Outcome.Kind.INSERTED,
            Outcome.Kind.UPDATED,
            Outcome.Kind.DELETED,
            Outcome.Kind.UNCHANGED,
            Outcome.Kind.SKIPPED,
            Outcome.Kind.CONFLICT);

    private MergePrinter() {}

    public static void print(MergeSummary summary, Report report, Format format, Console console) {
        console.status("");
        if (format == Format.TEXT && !console.isQuiet() && !summary.tables().isEmpty()) {
            printTables(summary.tables(), console);
        }
        report.print(summary.total(), json -> json.objects("tables", summary.tables(), table -> write(table, json)));
    }

    private static void printTables(List<TableSummary> tables, Console console) {
        List<Outcome.Kind> kinds = COUNTED.stream()
                .filter(kind -> kind != Outcome.Kind.DELETED || tables.get(0).hasBase())
                .filter(kind -> (kind != Outcome.Kind.SKIPPED && kind != Outcome.Kind.CONFLICT)
                        || tables.stream().anyMatch(table -> table.tally().count(kind) > 0))
                .toList();
        TextTable lines = new TextTable(Stream.concat(
                                Stream.of("table", "matched by"), kinds.stream().map(MergePrinter::word))
                        .toList())
                .alignRight(IntStream.range(2, 2 + kinds.size()).toArray());
        for (TableSummary table : tables) {
            lines.add(Stream.concat(
                            Stream.of(table.name(), matchedBy(table)).map(Display::escape),
                            kinds.stream()
                                    .map(kind -> Counts.number(table.tally().count(kind))))
                    .toList());
        }
        lines.print(console);
        String renumbered = tables.stream()
                .filter(table -> table.changedIds() > 0)
                .map(table -> table.name() + " (" + Counts.plural(table.changedIds(), "row") + ")")
                .collect(joining(", "));
        String sentence = renumbered.isEmpty() ? "No ids changed." : "The source's ids changed in " + renumbered + ".";
        console.printWrapped(Display.escape(sentence));
        console.println();
    }

    private static String matchedBy(TableSummary table) {
        Stream<String> keys = table.keys().stream().map(key -> String.join(", ", key));
        return Stream.concat(
                        keys,
                        table.keys().isEmpty() || table.matchedWholeRows() ? Stream.of("all columns") : Stream.empty())
                .collect(joining(" or "));
    }

    private static void write(TableSummary table, JsonWriter json) {
        json.field("name", table.name())
                .field(
                        "key",
                        table.keys().isEmpty()
                                ? List.<String>of()
                                : table.keys().get(0))
                .field("matched_whole_rows", table.keys().isEmpty() || table.matchedWholeRows());
        COUNTED.forEach(kind -> json.field(word(kind), table.tally().count(kind)));
        json.field("changed_ids", table.changedIds());
    }

    private static String word(Outcome.Kind kind) {
        return kind == Outcome.Kind.CONFLICT ? "conflicts" : EnumWords.of(kind);
    }
}
