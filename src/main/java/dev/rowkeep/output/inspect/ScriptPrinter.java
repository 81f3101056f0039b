package dev.rowkeep.output.inspect;

import dev.rowkeep.alter.ScriptRun;
import dev.rowkeep.alter.TableCounts;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.TextTable;
import java.util.List;
import java.util.function.ToLongFunction;

/** Prints what a user's own SQL has written. */
public final class ScriptPrinter {
    private ScriptPrinter() {}

    public static void print(ScriptRun.Report report, boolean committed, Format format, Console console) {
        if (format != Format.TEXT) {
            JsonWriter.printReport(console, json -> writeFields(report, json.field("committed", committed)));
        } else if (!console.isQuiet()) {
            printTables(report.tables(), console);
            long rows = sum(report.tables(), TableCounts::total);
            console.println(
                    Counts.plural(report.statements(), "statement") + ", " + Counts.plural(rows, "row") + " written");
            console.println(
                    committed
                            ? console.style().green("Committed.")
                            : console.style().yellow("Dry run: nothing was written."));
        }
    }

    private static void writeFields(ScriptRun.Report report, JsonWriter json) {
        json.field("statements", report.statements())
                .field("inserted", sum(report.tables(), TableCounts::inserted))
                .field("updated", sum(report.tables(), TableCounts::updated))
                .field("deleted", sum(report.tables(), TableCounts::deleted));
        writeTables(report.tables(), json);
    }

    public static JsonWriter writeTables(List<TableCounts> tables, JsonWriter json) {
        return json.objects(
                "tables",
                tables,
                table -> json.field("name", table.name())
                        .field("inserted", table.inserted())
                        .field("updated", table.updated())
                        .field("deleted", table.deleted()));
    }

    /** Prints nothing if no row was written, and otherwise ends with an empty line. */
    static void printTables(List<TableCounts> tables, Console console) {
        if (tables.isEmpty()) {
            return;
        }
        TextTable text = new TextTable("table", "inserted", "updated", "deleted").alignRight(1, 2, 3);
        tables.forEach(table -> text.add(
                Display.escape(table.name()),
                Counts.number(table.inserted()),
                Counts.number(table.updated()),
                Counts.number(table.deleted())));
        text.print(console);
        console.println();
    }

    private static long sum(List<TableCounts> tables, ToLongFunction<TableCounts> count) {
        return tables.stream().mapToLong(count).sum();
    }
}
