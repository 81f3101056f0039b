package dev.rowkeep.output;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Rows of text in aligned columns. Cells may be coloured, and must have passed through {@link Display#escape}. */
public final class TextTable {
    private static final String GAP = "  ";
    private static final int NARROWEST = 6;

    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();
    private final BitSet rightAligned = new BitSet();
    private final BitSet keptWhole = new BitSet();

    /** A table without headings is a plain aligned list. */
    public TextTable(String... headings) {
        this(List.of(headings));
    }

    public TextTable(List<String> headings) {
        this.headings = headings;
    }

    /** Marks columns of numbers, which are never cut. Columns count from 0. */
    public TextTable alignRight(int... columns) {
        Arrays.stream(columns).forEach(rightAligned::set);
        return keepWhole(columns);
    }

    /** Marks columns that are not cut to make the table fit. */
    public TextTable keepWhole(int... columns) {
        Arrays.stream(columns).forEach(keptWhole::set);
        return this;
    }

    public TextTable add(String... cells) {
        return add(List.of(cells));
    }

    public TextTable add(List<String> cells) {
        rows.add(cells);
        return this;
    }

    public void print(Console console) {
        print(console, "");
    }

    /** Prints the table, cut to fit a terminal. A pipe or a file gets every cell whole. */
    public void print(Console console, String indent) {
        Terminal terminal = console.terminal();
        int width = terminal.stdout() ? terminal.width() - indent.length() : Integer.MAX_VALUE;
        lines(width, console.style()).forEach(line -> console.println(indent + line));
    }

    /** The table's lines, with the widest columns cut until it fits, as far as they stay legible. */
    public List<String> lines(int width, Style style) {
        int[] widths = fit(naturalWidths(), width);
        List<String> lines = new ArrayList<>();
        if (!headings.isEmpty()) {
            lines.add(style.bold(line(headings, widths)));
            lines.add(style.dim(Arrays.stream(widths).mapToObj("─"::repeat).collect(joining(GAP))));
        }
        rows.forEach(row -> lines.add(line(row, widths)));
        return lines;
    }

    private int[] naturalWidths() {
        List<List<String>> all = new ArrayList<>(rows);
        all.add(headings);
        int[] widths = new int[all.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : all) {
            for (int i = 0; i < row.size(); i++) {
                widths[i] = Math.max(widths[i], Display.width(row.get(i)));
            }
        }
        return widths;
    }

    private int[] fit(int[] natural, int width) {
        int[] widths = natural;
        for (int limit = width; limit >= NARROWEST && total(widths) > width; limit--) {
            widths = cut(natural, limit);
        }
        return widths;
    }

    private int[] cut(int[] widths, int limit) {
        return IntStream.range(0, widths.length)
                .map(i -> keptWhole.get(i) ? widths[i] : Math.min(widths[i], limit))
                .toArray();
    }

    private static long total(int[] widths) {
        return Arrays.stream(widths).asLongStream().sum() + GAP.length() * (widths.length - 1L);
    }

    private String line(List<String> cells, int[] widths) {
        StringJoiner line = new StringJoiner(GAP);
        for (int i = 0; i < cells.size(); i++) {
            String cell = cells.get(i);
            if (Display.width(cell) > widths[i]) {
                cell = Display.clip(Style.CODE.matcher(cell).replaceAll(""), widths[i]);
            }
            line.add(rightAligned.get(i) ? Display.padLeft(cell, widths[i]) : Display.padRight(cell, widths[i]));
        }
        return line.toString().stripTrailing();
    }
}
