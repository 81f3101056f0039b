package dev.rowkeep.output.export;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.inspect.ExportedTable;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import java.util.List;

/** Reports what an export wrote. */
public record ExportPrinter(Console console, String file, List<ExportedTable> tables) {
    public void print(Format format) {
        if (format != Format.TEXT) {
            JsonWriter.printReport(
                    console,
                    json -> json.field("file", file).objects("tables", tables, table -> {
                        json.field("table", table.name()).field("rows", table.rows());
                        if (table.sheet() != null) {
                            json.field("sheet", table.sheet());
                        }
                    }));
        } else if (!console.isQuiet()) {
            for (ExportedTable table : tables) {
                boolean renamed = table.sheet() != null && !table.sheet().equals(table.name());
                console.println(Display.escape(table.name() + ": " + Counts.plural(table.rows(), "row")
                        + (renamed ? ", in the sheet " + table.sheet() : "")));
            }
            console.println("Wrote " + Display.escape(file) + ".");
        }
    }
}
