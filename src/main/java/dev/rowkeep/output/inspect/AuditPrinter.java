package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.inspect.audit.Finding;
import dev.rowkeep.inspect.audit.Fix;
import dev.rowkeep.inspect.audit.KeyAudit;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Prints the report of keys-check. Text has the findings from errors to notes, the keys, and one line of totals. For a
 * whole database, notes and findings that many tables share are grouped. Tables that were named get everything in full.
 */
public record AuditPrinter(Console console, KeyAudit audit, KeyAudit.Report report) {
    private static final int MOST_SAMPLES = 6;
    private static final int FEWEST_GROUPED = 3;

    public void print(Format format) {
        if (format == Format.TEXT) {
            printText();
        } else {
            printJson();
        }
    }

    private void printText() {
        report.findings().stream()
                .filter(finding -> !console.isQuiet() || finding.severity() != Finding.Severity.NOTE)
                .collect(groupingBy(Finding::code, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(this::printFindings);
        printUnchecked();
        if (!console.isQuiet() && !report.tables().isEmpty()) {
            printKeys();
        }
        report.tables().forEach(this::printSuggestions);
        if (!console.isQuiet()) {
            printTotals();
        }
    }

    private boolean isBrief() {
        return audit.tables().isEmpty();
    }

    private void printFindings(List<Finding> alike) {
        if (isBrief() && (alike.size() >= FEWEST_GROUPED || alike.get(0).severity() == Finding.Severity.NOTE)) {
            printGroup(alike);
        } else {
            alike.forEach(this::printFinding);
        }
    }

    private void printFinding(Finding finding) {
        console.println(label(finding) + console.style().bold(place(finding)) + rows(finding));
        console.printWrapped("  ", Display.escape(finding.message()));
        ReportParts.printSamples(console, finding.rows(), MOST_SAMPLES, "    ");
        console.printWrapped(
                "  ",
                console.style().green("Fix: ") + Display.escape(finding.fix().advice()));
        if (isBrief() && ReportParts.shellLine(finding.fix(), " ").contains("\n")) {
            printPointer(finding.table(), "prints the script");
        } else {
            // Commands are never wrapped or cut, so that they can be copied.
            ("    " + ReportParts.shellLine(finding.fix(), "\n    "))
                    .replace("\t", "    ")
                    .lines()
                    .map(Display::escape)
                    .forEach(console::println);
        }
        console.println();
    }

    private void printGroup(List<Finding> alike) {
        Finding first = alike.get(0);
        long tables = alike.stream().map(Finding::table).distinct().count();
        console.println(label(first) + console.style().bold(Counts.plural(tables, "table")));
        console.printWrapped("  ", summary(first.code()));
        if (alike.stream().anyMatch(finding -> finding.rows().exist())) {
            alike.forEach(finding -> console.printWrapped("    ", place(finding) + rows(finding)));
        } else {
            console.printWrapped("    ", alike.stream().map(AuditPrinter::place).collect(joining(", ")));
        }
        printPointer(first.table(), "shows one table's fix");
        console.println();
    }

    private void printPointer(String table, String comment) {
        Fix command = Fix.of(comment, report.commands().check(table));
        console.println("    " + Display.escape(ReportParts.shellLine(command, " "))
                + console.style().dim("  # " + comment));
    }

    private String label(Finding finding) {
        String label = EnumWords.of(finding.severity()) + " " + EnumWords.of(finding.code()) + ": ";
        return switch (finding.severity()) {
            case ERROR -> console.style().red(label);
            case WARNING -> console.style().yellow(label);
            case NOTE -> console.style().cyan(label);
        };
    }

    private static String place(Finding finding) {
        return Display.escape(finding.table())
                + (finding.columns().isEmpty() ? "" : " (" + ReportParts.names(finding.columns()) + ")");
    }

    private static String rows(Finding finding) {
        return finding.rows().exist() ? ", " + Counts.plural(finding.rows().count(), "row") : "";
    }

    private static String summary(Finding.Code code) {
        return switch (code) {
            case CORRUPT_INDEX -> "An index disagrees with its table, so lookups through it go wrong.";
            case NULL_KEY -> "A key holds NULL, so no lookup or upsert finds those rows.";
            case DUPLICATE_KEY -> "The proposed key repeats.";
            case FOREIGN_KEY_MISMATCH -> "A foreign key refers to a table or a key that does not exist.";
            case ORPHAN -> "Rows refer to a parent that does not exist.";
            case NO_KEY -> "No primary or unique key covers every row, so an upsert needs --key.";
            case NEAR_DUPLICATE_KEY -> "Keys differ only in letter case, outer spaces or storage class.";
            case CONFLICT_CLAUSE ->
                "A key is ON CONFLICT REPLACE or IGNORE, so other programs can lose rows in silence.";
            case NOT_ROWID_ALIAS ->
                "An integer primary key is not the rowid, so an insert that omits it gets no number.";
            case NULLABLE_KEY -> "The primary key lacks NOT NULL, so SQLite accepts rows without a key.";
            case SHADOWED_ROWID -> "A column has one of the rowid's names, and hides it.";
            case LOOK_ALIKE_KEY -> "Keys differ only in the encoding of accents, or in invisible characters.";
            case UNSTABLE_ROWID -> "No INTEGER PRIMARY KEY holds the rowid, so VACUUM may renumber the rows.";
            case UNINDEXED_FOREIGN_KEY -> "A foreign key has no index, so deleting a parent scans the table.";
            case REDUNDANT_INDEX -> "An index only repeats another, and slows every write.";
        };
    }

    private void printUnchecked() {
        report.unchecked().stream()
                .collect(groupingBy(
                        KeyAudit.Unchecked::reason,
                        LinkedHashMap::new,
                        Collectors.mapping(KeyAudit.Unchecked::table, Collectors.toList())))
                .forEach((reason, tables) -> {
                    console.printWrapped(
                            console.style().yellow(ReportParts.names(tables) + " could not be fully checked: ")
                                    + Display.escape(reason));
                    console.println();
                });
    }

    private void printKeys() {
        TextTable keys = new TextTable("table", "rowid", "keys").keepWhole(1);
        for (KeyAudit.TableKeys audited : report.tables()) {
            Table table = audited.table();
            List<String> lines = table.keys().stream().map(ReportParts::key).toList();
            String none = table.type() == Table.Type.TABLE ? "none" : "none (" + EnumWords.of(table.type()) + ")";
            keys.add(Display.escape(table.name()), EnumWords.of(table.rowid()), lines.isEmpty() ? none : lines.get(0));
            lines.stream().skip(1).forEach(line -> keys.add("", "", line));
        }
        keys.print(console);
        console.println();
    }

    private void printSuggestions(KeyAudit.TableKeys audited) {
        String table = Display.escape(audited.table().name());
        audited.suggestions().ifPresent(suggestions -> {
            console.println(
                    suggestions.isEmpty()
                            ? "The rows of " + table + " suggest no key of up to three columns."
                            : "Unique and never NULL in today's rows of " + table + ":");
            suggestions.forEach(columns -> console.println("  " + ReportParts.names(columns)));
            console.println();
        });
    }

    private void printTotals() {
        long errors = report.count(Finding.Severity.ERROR);
        long warnings = report.count(Finding.Severity.WARNING);
        long notes = report.count(Finding.Severity.NOTE);
        if (report.proposedKeyHolds()) {
            List<Column> key = report.tables().get(0).table().columns(audit.proposedKey());
            console.println(console.style()
                    .green("(" + ReportParts.names(Column.names(key))
                            + ") can be a key: it never repeats and is never NULL."));
        }
        if (errors + warnings > 1) {
            console.println(console.style().dim("Each fix is for the table as it is now, so check again after each."));
        }
        String totals = report.findings().isEmpty()
                ? console.style()
                        .green(report.unchecked().isEmpty() ? "the keys are sound." : "nothing wrong was found.")
                : Counts.plural(errors, "error") + ", " + Counts.plural(warnings, "warning") + ", "
                        + Counts.plural(notes, "note") + ".";
        console.println(Counts.plural(report.tables().size(), "table") + " checked: " + totals);
    }

    private void printJson() {
        JsonWriter.printReport(console, json -> {
            json.objects("tables", report.tables(), table -> write(json, table));
            json.objects("findings", report.findings(), finding -> write(json, finding));
            json.objects(
                    "unchecked",
                    report.unchecked(),
                    table -> json.field("table", table.table()).field("reason", table.reason()));
        });
    }

    private static void write(JsonWriter json, KeyAudit.TableKeys keys) {
        json.field("name", keys.table().name()).field("rowid", keys.table().rowid());
        ProfileJson.writeKeys(json, keys.table().keys());
        keys.suggestions().ifPresent(suggestions -> {
            json.name("suggestions").beginArray();
            for (List<String> columns : suggestions) {
                json.beginArray();
                columns.forEach(json::value);
                json.endArray();
            }
            json.endArray();
        });
    }

    private static void write(JsonWriter json, Finding finding) {
        json.field("table", finding.table())
                .field("code", finding.code())
                .field("severity", finding.severity())
                .field("columns", finding.columns())
                .field("count", finding.rows().count())
                .name("rowids")
                .beginArray();
        finding.rows().rowids().forEach(rowid -> json.value(rowid.longValue()));
        json.endArray();
        json.objects(
                "samples", finding.rows().samples(), sample -> sample.values().forEach(json::field));
        json.field("message", finding.message())
                .field("advice", finding.fix().advice())
                .field("fix", ReportParts.shellLine(finding.fix(), " "));
    }
}
