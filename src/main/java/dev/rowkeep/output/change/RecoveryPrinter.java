package dev.rowkeep.output.change;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.alter.recover.Gap;
import dev.rowkeep.alter.recover.RecoveryReport;
import dev.rowkeep.alter.recover.RecoveryReport.Orphans;
import dev.rowkeep.alter.recover.RecoveryReport.RefusedRow;
import dev.rowkeep.alter.recover.RecoveryReport.TableResult;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.function.Function;

/** Prints what {@code recover} saved and lost. */
public record RecoveryPrinter(Console console, String file, RecoveryReport report) {
    private static final int MOST_SHOWN = 10;
    private static final int VALUE_WIDTH = 30;
    private static final String INDENT = "  ";

    public void print(Format format) {
        if (format == Format.TEXT) {
            printText();
        } else {
            JsonWriter.printReport(console, this::writeJson);
        }
    }

    private void printText() {
        report.tables().stream()
                .filter(table -> !table.isWhole() || !console.isQuiet())
                .forEach(this::printTable);
        report.leftOut()
                .forEach(object ->
                        printLoss("", object.type() + " " + object.name() + " is left out: " + object.reason()));
        if (!report.schemaIsWhole()) {
            printLoss("", "Part of the schema is lost, and with it any table, index, view or trigger that it defined.");
        }
        report.orphans().forEach(this::printOrphans);
        if (!report.orphans().isEmpty()) {
            console.printWrapped(
                    Display.escape(ShellCommand.inline("keys-check", file)) + " shows how to mend such rows.");
        }
        if (!console.isQuiet()) {
            console.printWrapped("Wrote " + Display.escape(file) + " with " + Counts.plural(report.savedRows(), "row")
                    + (report.isWhole() ? ". Nothing was lost." : ". Not everything could be saved."));
        }
    }

    private void printTable(TableResult table) {
        console.println(Display.escape(table.name()) + ": " + Counts.plural(table.saved(), "row") + " saved");
        if (!table.gaps().isEmpty()) {
            printLoss(INDENT, "lost: " + listed(table.gaps(), table.gaps().size(), gap -> describe(table, gap)));
        }
        for (RefusedRow row :
                table.refused().subList(0, Math.min(MOST_SHOWN, table.refused().size()))) {
            printLoss(
                    INDENT,
                    "left out: " + (table.keyColumns().isEmpty() ? "rowid " : "key ") + key(row.key()) + ", "
                            + row.reason());
        }
        if (table.refusedCount() > MOST_SHOWN) {
            printLoss(INDENT, "left out: " + Counts.plural(table.refusedCount() - MOST_SHOWN, "more row"));
        }
        if (table.refusedCount() > 0) {
            console.printWrapped(INDENT, "--format json gives the values of such rows.");
        }
    }

    private void printOrphans(Orphans orphans) {
        printLoss(
                "",
                orphans.table() + " has " + Counts.plural(orphans.count(), "row") + " without a parent in "
                        + orphans.parent()
                        + (orphans.rowids().isEmpty()
                                ? ""
                                : ": rowid " + listed(orphans.rowids(), orphans.count(), String::valueOf)));
    }

    private void printLoss(String indent, String text) {
        Display.wrap(Display.escape(text), console.terminal().width() - indent.length())
                .forEach(line -> console.println(indent + console.style().yellow(line)));
    }

    private static String describe(TableResult table, Gap gap) {
        String noun = table.keyColumns().isEmpty() ? "rowids" : "keys";
        if (gap.after().isEmpty() || gap.before().isEmpty()) {
            return gap.after().equals(gap.before())
                    ? "all rows"
                    : "any " + noun
                            + (gap.after().isEmpty() ? " before " + key(gap.before()) : " after " + key(gap.after()));
        }
        if (!table.keyColumns().isEmpty()) {
            return "keys between " + key(gap.after()) + " and " + key(gap.before());
        }
        long first = gap.firstRowid().orElseThrow();
        long last = gap.lastRowid().orElseThrow();
        return first == last ? "rowid " + first : "rowids " + first + " to " + last;
    }

    private static String key(List<Value> key) {
        String values = key.stream()
                .map(value -> Display.clip(value.literal(), VALUE_WIDTH))
                .collect(joining(", "));
        return key.size() == 1 ? values : "(" + values + ")";
    }

    private static <T> String listed(List<T> items, long count, Function<T, String> text) {
        return items.stream().limit(MOST_SHOWN).map(text).collect(joining(", "))
                + (count > MOST_SHOWN ? " and " + Counts.number(count - MOST_SHOWN) + " more" : "");
    }

    private void writeJson(JsonWriter json) {
        json.field("file", file)
                .field("complete", report.isWhole())
                .field("schema_complete", report.schemaIsWhole())
                .field("saved", report.savedRows())
                .objects("tables", report.tables(), table -> writeTable(json, table))
                .objects(
                        "left_out",
                        report.leftOut(),
                        object -> json.field("type", object.type())
                                .field("name", object.name())
                                .field("sql", object.sql())
                                .field("reason", object.reason()))
                .objects("orphans", report.orphans(), orphans -> {
                    json.field("table", orphans.table())
                            .field("parent", orphans.parent())
                            .field("count", orphans.count());
                    json.name("rowids").beginArray();
                    orphans.rowids().forEach(json::value);
                    json.endArray();
                });
    }

    private static void writeTable(JsonWriter json, TableResult table) {
        boolean hasRowid = table.keyColumns().isEmpty();
        json.field("table", table.name())
                .field("saved", table.saved())
                .objects("lost", table.gaps(), gap -> {
                    if (hasRowid) {
                        json.field("from", gap.firstRowid()).field("to", gap.lastRowid());
                    } else {
                        writeKey(json.name("after"), gap.after());
                        writeKey(json.name("before"), gap.before());
                    }
                })
                .field("refused", table.refusedCount())
                .objects(
                        "refused_rows",
                        table.refused(),
                        row -> json.field("rowid", hasRowid ? row.key().get(0) : Value.NULL)
                                .field("values", row.values())
                                .field("reason", row.reason()));
    }

    private static void writeKey(JsonWriter json, List<Value> key) {
        if (key.isEmpty()) {
            json.value(Value.NULL);
        } else {
            json.beginArray();
            key.forEach(json::value);
            json.endArray();
        }
    }
}
