package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.alter.TableCounts;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.inspect.Query;
import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Prints the result of a query in any format.
 *
 * @param tables what the statement has written, once it has run
 */
public record QueryPrinter(
        Console console, RowFormat format, boolean formulaGuard, boolean byteOrderMark, List<TableCounts> tables) {

    /** The function runs the statement and passes its rows to the sink. */
    public void print(Function<RowSink, Optional<Query.Change>> statement) {
        switch (format) {
            case JSON, JSONL -> printJson(statement);
            case TEXT, VERTICAL -> printText(statement);
            case MARKDOWN -> statement.apply(new MarkdownSink(console)).ifPresent(this::printChange);
            case CSV, TSV ->
                statement
                        .apply(new CsvSink(
                                console, console, format == RowFormat.CSV ? ',' : '\t', formulaGuard, byteOrderMark))
                        .ifPresent(this::printChange);
        }
    }

    private void printText(Function<RowSink, Optional<Query.Change>> statement) {
        if (console.isQuiet()) {
            statement.apply(row -> true).ifPresent(this::printChange);
            return;
        }
        TextSink rows = new TextSink(console, format == RowFormat.VERTICAL);
        Optional<Query.Change> change = statement.apply(rows);
        change.ifPresent(this::printChange);
        if (change.isEmpty() && !tables.isEmpty() && written() != rows.count()) {
            console.println();
            ScriptPrinter.printTables(tables, console);
        }
        if (change.isEmpty() && console.terminal().stdout()) {
            String hint = rows.isTooWide() ? ", too wide for this terminal: try --format vertical" : "";
            console.println(console.style().dim(Counts.plural(rows.count(), "row") + hint));
        }
    }

    private void printJson(Function<RowSink, Optional<Query.Change>> statement) {
        try (JsonWriter json = new JsonWriter(console.out())) {
            Optional<Query.Change> change = statement.apply(new JsonSink(console, json, format == RowFormat.JSON));
            change.ifPresent(done -> ScriptPrinter.writeTables(
                            tables,
                            json.beginObject()
                                    .field("changes", done.rows().orElse(0))
                                    .field("committed", done.committed()))
                    .warnings(console.warnings().list())
                    .endObject());
            if (change.isPresent() || format == RowFormat.JSON) {
                json.endLine();
            }
        }
    }

    private long written() {
        return tables.stream().mapToLong(TableCounts::total).sum();
    }

    private void printChange(Query.Change change) {
        if (console.isQuiet()) {
            return;
        }
        // SQLite's own count leaves out what cascades, triggers and REPLACE did, and is 0 for a view.
        boolean hasMore = written() > change.rows().orElse(0);
        if (hasMore) {
            ScriptPrinter.printTables(tables, console);
        }
        String rows = Counts.plural(Math.max(written(), change.rows().orElse(0)), "row");
        if (change.committed()) {
            console.println(change.rows().isPresent() ? rows + " changed." : "Done.");
        } else {
            console.println("Dry run: " + (change.rows().isPresent() ? rows + " would change" : "it would succeed")
                    + ". Nothing was written.");
        }
    }

    /** A table in GitHub's Markdown, in which no value is taken for markup. */
    private record MarkdownSink(Console console) implements RowSink {
        private static final Pattern MARKUP = Pattern.compile("[\\\\|`*<\\[&~]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})");
        private static final Pattern LINE_BREAK = Pattern.compile("\r\n?|\n");

        @Override
        public void begin(List<String> columns) {
            print(columns.stream());
            console.println("|" + " --- |".repeat(columns.size()));
        }

        @Override
        public boolean accept(Value[] row) {
            print(Stream.of(row).map(CellText::plain));
            return !console.isBroken();
        }

        private void print(Stream<String> cells) {
            console.println(cells.map(MarkdownSink::escape).collect(joining(" | ", "| ", " |")));
        }

        private static String escape(String text) {
            return Display.escape(LINE_BREAK
                    .matcher(MARKUP.matcher(text).replaceAll("\\\\$0"))
                    .replaceAll("<br>"));
        }
    }
}
