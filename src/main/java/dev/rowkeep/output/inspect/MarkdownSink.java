package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table in GitHub's Markdown, in which no value is taken for markup. */
public record MarkdownSink(Console console) implements RowSink {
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
        return Display.escape(
                LINE_BREAK.matcher(MARKUP.matcher(text).replaceAll("\\\\$0")).replaceAll("<br>"));
    }
}
