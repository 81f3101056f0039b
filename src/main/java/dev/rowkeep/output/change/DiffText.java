package dev.rowkeep.output.change;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.diff.DatabaseDiff;
import dev.rowkeep.diff.RowChange;
import dev.rowkeep.diff.SchemaChange;
import dev.rowkeep.diff.TableDiff;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Style;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows a diff to people: the schema, each table's rows with old and new values side by side, and the counts. */
public final class DiffText {
    private static final int WIDEST_IN_PIPE = 200;
    private static final int NARROWEST_VALUE = 16;

    /** A listing is aligned in blocks of this many lines, so that memory does not grow with it. */
    private static final int BLOCK_LINES = 1000;

    private final Console console;
    private final Style style;
    private final long limit;
    private final int valueWidth;
    private final List<List<String>> block = new ArrayList<>();

    /** Lists at most so many rows of each kind in each table. */
    public DiffText(Console console, long limit) {
        this.console = console;
        this.style = console.style();
        this.limit = limit;
        Terminal terminal = console.terminal();
        this.valueWidth = terminal.stdout() ? Math.max(NARROWEST_VALUE, terminal.width() / 3) : WIDEST_IN_PIPE;
    }

    public void print(DatabaseDiff diff) {
        if (console.isQuiet()) {
            return;
        }
        printSchema(diff.schemaChanges());
        List<TableDiff> changed =
                diff.tables().stream().filter(TableDiff::hasChanges).toList();
        if (limit > 0) {
            changed.forEach(this::printRows);
        }
        printCounts(changed);
        List<TableDiff> same =
                diff.tables().stream().filter(table -> !table.hasChanges()).toList();
        String amount =
                Counts.plural(same.stream().mapToLong(TableDiff::unchanged).sum(), "row") + " in "
                        + Counts.plural(same.size(), changed.isEmpty() ? "table" : "other table");
        if (diff.isIdentical() && same.isEmpty()) {
            console.println(style.green("No differences") + " in the schema, and no table to compare.");
        } else if (diff.isIdentical()) {
            console.println(style.green("No differences") + ": " + amount + ".");
        } else if (!same.isEmpty()) {
            console.println(style.dim("Unchanged: " + amount + "."));
        }
        changed.forEach(this::suggestKey);
    }

    private void suggestKey(TableDiff table) {
        DatabaseDiff.findBetterKey(table).ifPresent(key -> {
            String id = table.key().get(0).name();
            String options = ShellCommand.option("--key", Column.names(key.columns()))
                    + (table.pair().compared().containsAll(table.key())
                            ? " " + ShellCommand.option("--ignore", List.of(id))
                            : "");
            console.println();
            console.println(Display.escape("The rows of " + table.pair().name() + " were paired by " + id + "."));
            console.println(Display.escape("If each file numbered its own rows, add: " + options));
        });
    }

    private void printSchema(List<SchemaChange> changes) {
        if (changes.isEmpty()) {
            return;
        }
        console.println(style.bold("Schema"));
        for (SchemaChange change : changes) {
            console.println("  " + Display.escape(change.describe()));
            printDefinition(change.before(), change.after(), "-", style::red);
            printDefinition(change.after(), change.before(), "+", style::green);
        }
        console.println();
    }

    private void printDefinition(
            @Nullable String sql, @Nullable String other, String mark, UnaryOperator<String> colour) {
        if (sql != null) {
            int width =
                    console.terminal().stdout() ? console.terminal().width() - "    + ".length() : Integer.MAX_VALUE;
            console.println("    "
                    + colour.apply(
                            mark + " " + Display.beside(oneLine(sql), oneLine(requireNonNullElse(other, "")), width)));
        }
    }

    private static String oneLine(String sql) {
        return sql.strip().replaceAll("\\s+", " ");
    }

    private void printRows(TableDiff table) {
        console.println(style.bold(Display.escape(table.pair().name())));
        for (RowChange.Kind kind : RowChange.Kind.values()) {
            table.readFirst(limit, kind, change -> {
                add(change, table);
                if (block.size() >= BLOCK_LINES) {
                    printBlock(table);
                }
                return !console.isBroken();
            });
        }
        printBlock(table);
        String more = Stream.of(RowChange.Kind.values())
                .filter(kind -> table.count(kind) > limit)
                .map(kind -> Counts.number(table.count(kind) - limit) + " " + EnumWords.of(kind))
                .collect(joining(", "));
        if (!more.isEmpty()) {
            console.println(style.dim("  Not shown: " + more + ". Raise --limit to see more."));
        }
        console.println();
    }

    /** Adds a line for each value that differs. A row that only one side has differs in all but its NULLs. */
    private void add(RowChange change, TableDiff table) {
        List<Column> compared = table.pair().compared();
        List<Column> columns = change.kind() == RowChange.Kind.UPDATED
                ? change.changed()
                : compared.stream()
                        .filter(column -> !table.key().contains(column)
                                && !change.latest().get(column.position()).isNull())
                        .toList();
        String row = mark(change.kind()) + " "
                + table.key().stream()
                        .map(column -> Display.value(change.latest().get(column.position()), valueWidth))
                        .collect(joining(", "));
        if (columns.isEmpty()) {
            block.add(List.of(row));
        }
        for (Column column : columns) {
            block.add(List.of(
                    row,
                    Display.escape(column.name()),
                    style.red(cell(change.before(), change.after(), column)),
                    style.green(cell(change.after(), change.before(), column))));
            row = "";
        }
    }

    private String cell(List<Value> row, List<Value> other, Column column) {
        if (row.isEmpty()) {
            return "";
        }
        Value value = row.get(column.position());
        return Display.valueBeside(value, other.isEmpty() ? Value.NULL : other.get(column.position()), valueWidth);
    }

    private String mark(RowChange.Kind kind) {
        return switch (kind) {
            case INSERTED -> style.green("+");
            case UPDATED -> style.yellow("~");
            case DELETED -> style.red("-");
        };
    }

    private void printBlock(TableDiff table) {
        if (!block.isEmpty()) {
            String key = Display.escape(table.key().stream().map(Column::name).collect(joining(", ")));
            TextTable lines = new TextTable("  " + key, "column", "old", "new");
            block.forEach(lines::add);
            lines.print(console, "  ");
            block.clear();
        }
    }

    private void printCounts(List<TableDiff> tables) {
        if (tables.isEmpty()) {
            return;
        }
        TextTable counts = new TextTable("table", "inserted", "updated", "deleted", "unchanged").alignRight(1, 2, 3, 4);
        for (TableDiff table : tables) {
            counts.add(
                    Display.escape(table.pair().name()),
                    Counts.number(table.count(RowChange.Kind.INSERTED)),
                    Counts.number(table.count(RowChange.Kind.UPDATED)),
                    Counts.number(table.count(RowChange.Kind.DELETED)),
                    Counts.number(table.unchanged()));
        }
        counts.print(console);
    }
}
