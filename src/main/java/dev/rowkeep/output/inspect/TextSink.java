package dev.rowkeep.output.inspect;

import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Rows in aligned columns, measured a page at a time so that any number can stream. Where a terminal is too narrow for
 * so many columns, or where the vertical format is asked for, each row becomes a block with one column a line.
 */
public final class TextSink implements RowSink {
    private static final int PAGE_ROWS = 1000;
    private static final int PAGE_CHARACTERS = 1 << 20;
    private static final int LEAST_USEFUL_WIDTH = 10;

    private final Console console;
    private final boolean vertical;
    private final List<List<String>> page = new ArrayList<>();
    private final BitSet notNumbers = new BitSet();
    private final BitSet numbers = new BitSet();
    private List<String> headings = List.of();
    private TextTable table = new TextTable();
    private long characters;
    private long printed;
    private boolean inBlocks;
    private boolean tooWide;

    TextSink(Console console, boolean vertical) {
        this.vertical = vertical;
        this.inBlocks = vertical;
        this.console = console;
    }

    @Override
    public void begin(List<String> columns) {
        headings = columns.stream().map(Display::escape).toList();
        table = new TextTable(headings);
    }

    @Override
    public boolean accept(Value[] row) {
        List<String> cells = new ArrayList<>(row.length);
        for (int i = 0; i < row.length; i++) {
            if (row[i].isNumber()) {
                numbers.set(i);
            } else if (!row[i].isNull()) {
                notNumbers.set(i);
            }
            cells.add(cell(row[i]));
            characters += cells.get(i).length();
        }
        page.add(cells);
        if (page.size() == PAGE_ROWS || characters > PAGE_CHARACTERS) {
            flush();
        }
        return !console.isBroken();
    }

    @Override
    public void flush() {
        if (!inBlocks) {
            page.forEach(table::add);
        }
        if (!inBlocks && console.terminal().stdout()) {
            tooWide |= !page.isEmpty() && !table.fits(console.terminal().width(), Integer.MAX_VALUE);
        }
        if (printed == 0 && !vertical) {
            chooseLayout();
        }
        if (inBlocks) {
            page.forEach(this::printBlock);
        } else {
            table.print(console);
            printed += page.size();
        }
        page.clear();
        characters = 0;
    }

    /** How many rows have been printed. */
    long count() {
        return printed;
    }

    /** Whether the rows were printed side by side, and did not fit the terminal. */
    boolean isTooWide() {
        return tooWide && !inBlocks;
    }

    private void chooseLayout() {
        table.alignRight(
                numbers.stream().filter(column -> !notNumbers.get(column)).toArray());
        Terminal terminal = console.terminal();
        inBlocks = terminal.stdout() && !page.isEmpty() && !table.fits(terminal.width(), LEAST_USEFUL_WIDTH);
    }

    private void printBlock(List<String> cells) {
        console.println(console.style().dim("── row " + ++printed + " ──"));
        TextTable block = new TextTable();
        for (int i = 0; i < cells.size(); i++) {
            block.add(console.style().bold(headings.get(i)), cells.get(i));
        }
        if (vertical) {
            block.keepWhole(0, 1);
        }
        block.print(console);
    }

    private String cell(Value value) {
        if (value.isNull()) {
            return console.style().dim("NULL");
        }
        if (value instanceof Value.Text text) {
            return Display.escape(Display.text(text));
        }
        return console.terminal().stdout() && !vertical
                ? Display.value(value, console.terminal().width() / 2)
                : value.literal();
    }
}
