package dev.rowkeep.output.change;

import dev.rowkeep.alter.KeyAddition;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.inspect.audit.FaultyRows;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.inspect.ReportParts;
import dev.rowkeep.schema.Clause;

/** Prints what {@code keys-add} did, or the rows that stopped it. */
public record KeyPrinter(KeyAddition.Report report, Console console) {

    public void print(Format format) {
        if (format != Format.TEXT) {
            printJson();
        } else if (report.state() == KeyAddition.State.REFUSED) {
            printRefusal();
        } else if (!console.isQuiet()) {
            printSuccess();
        }
    }

    private void printSuccess() {
        String table = Display.escape(report.table());
        if (report.state() == KeyAddition.State.EXISTS) {
            console.println(table + " already has the " + key() + ". Nothing was changed.");
        } else if (report.state() == KeyAddition.State.POSSIBLE) {
            console.println(console.style()
                    .dim("-- Dry run: this gives " + table + " the " + key() + ". It ran, and was rolled back."));
            report.sql().forEach(this::printSql);
        } else {
            String rowids = report.renumbered() == 0
                    ? "Every row kept its rowid."
                    : Counts.plural(report.renumbered(), "row") + " got another rowid.";
            console.println(console.style()
                            .green("Added the " + key() + " to " + table + ", which has "
                                    + Counts.plural(report.rows(), "row") + ". ")
                    + rowids);
        }
    }

    /** Redirected output gets the SQL unescaped, so that it can be run. */
    private void printSql(String statement) {
        String sql = Clause.of(statement).text() + ";"; // Without a closing comment, which would hide the semicolon.
        if (console.terminal().stdout()) {
            sql.lines().forEach(line -> console.println(Display.escape(line.replace("\t", "    "))));
        } else {
            console.println(sql);
        }
    }

    private void printRefusal() {
        printFaultyRows(report.duplicates(), "with a key that another row has too");
        printFaultyRows(report.nulls(), "with NULL in the key");
        console.error(
                report.table() + " cannot have the " + key() + ", and nothing was changed",
                "Correct or delete these rows, or find other columns with `rowkeep keys-check --suggest`.");
    }

    private void printFaultyRows(FaultyRows faulty, String problem) {
        if (!faulty.exist()) {
            return;
        }
        console.println(console.style().red(Counts.plural(faulty.count(), "row") + " " + problem + ":"));
        ReportParts.printSamples(console, faulty, faulty.samples().size(), "  ");
    }

    private String key() {
        return EnumWords.of(report.kind()) + " key (" + Display.escape(String.join(", ", report.columns())) + ")";
    }

    private void printJson() {
        JsonWriter.printReport(console, json -> {
            json.field("table", report.table())
                    .field("kind", report.kind())
                    .field("columns", report.columns())
                    .field("outcome", report.state())
                    .field("committed", report.state() == KeyAddition.State.ADDED)
                    .field("rows", report.rows())
                    .field("renumbered", report.renumbered());
            write("duplicates", report.duplicates(), json);
            write("nulls", report.nulls(), json);
            json.field("sql", report.sql());
        });
    }

    private static void write(String name, FaultyRows faulty, JsonWriter json) {
        json.name(name)
                .beginObject()
                .field("count", faulty.count())
                .objects(
                        "rows",
                        faulty.samples(),
                        sample -> json.field("rowid", sample.rowid()).field("key", sample.values()))
                .endObject();
    }
}
