package dev.rowkeep.output.change;

import dev.rowkeep.alter.Migration;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.Style;

/** Prints what {@code migrate} did. */
public final class MigrationPrinter {
    private MigrationPrinter() {}

    public static void print(Migration.Report report, Format format, Console console) {
        if (format == Format.TEXT) {
            printText(report, console);
            return;
        }
        try (JsonWriter json = new JsonWriter(console.out())) {
            if (format == Format.JSON) {
                summary(report, json.beginObject())
                        .warnings(console.warnings().list())
                        .name("scripts")
                        .beginArray();
                report.steps().forEach(step -> write(step, json));
                json.endArray();
            } else {
                report.steps().forEach(step -> write(step, json).endLine());
                summary(report, json.beginObject().name("summary").beginObject())
                        .warnings(console.warnings().list())
                        .endObject();
            }
            json.endObject().endLine();
        }
    }

    private static void printText(Migration.Report report, Console console) {
        if (console.isQuiet()) {
            return;
        }
        Style style = console.style();
        int width = report.steps().stream()
                .mapToInt(step -> Display.width(name(step)))
                .max()
                .orElse(0);
        for (Migration.Step step : report.steps()) {
            console.println("  " + Display.padRight(name(step), width) + "  "
                    + style.dim(Counts.plural(step.statements(), "statement")));
        }
        String move = "from version " + report.from() + " to " + report.to();
        if (report.steps().isEmpty()) {
            console.println("Already at version " + report.to() + ".");
        } else if (report.committed()) {
            console.println(style.green("Migrated " + move + "."));
        } else {
            console.println(style.yellow("Dry run: the scripts " + move + " ran, and were rolled back."));
        }
    }

    private static String name(Migration.Step step) {
        return Display.escape(step.script().name());
    }

    private static JsonWriter summary(Migration.Report report, JsonWriter json) {
        return json.field("from", report.from()).field("to", report.to()).field("committed", report.committed());
    }

    private static JsonWriter write(Migration.Step step, JsonWriter json) {
        return json.beginObject()
                .field("version", step.script().version())
                .field("direction", step.script().direction())
                .field("file", step.script().name())
                .field("statements", step.statements())
                .endObject();
    }
}
