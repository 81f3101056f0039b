package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.inspect.Overview;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.Style;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.schema.Key;
import dev.rowkeep.sqlite.Pragma;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Prints {@code inspect DB} as text or JSON. */
public record OverviewPrinter(Console console, Overview overview) {
    private static final int BAR_CELLS = 10;
    private static final int WIDTH_BESIDE_NAME = 44;
    private static final int LEAST_WIDTH_FOR_BARS = 60;

    public void print(Format format) {
        if (overview.mayLackItsWal() && !DeviceAddress.isAddress(overview.name())) {
            console.note("the rows may be in " + overview.name() + "-wal, if that was not copied along");
        }
        if (format != Format.TEXT) {
            printJson();
            return;
        }
        if (!console.isQuiet()) {
            console.println(console.style().bold(Display.escape(overview.name())));
            printFacts();
            console.println();
            printTables();
        }
        for (Overview.TableSummary table : overview.tables()) {
            table.problem()
                    .ifPresent(problem -> console.printWrapped(
                            console.style().yellow(Display.escape(table.name()) + " cannot be read: ")
                                    + Display.escape(problem.detail())));
        }
    }

    private void printFacts() {
        TextTable facts = new TextTable();
        long free = number("freelist_count");
        fact(
                facts,
                "size",
                Display.bytes(overview.size()) + ", " + Counts.plural(number("page_count"), "page") + " of "
                        + Counts.number(number("page_size")) + " bytes"
                        + (free == 0 ? "" : ", " + Counts.number(free) + " free"));
        fact(
                facts,
                "settings",
                "journal_mode " + word("journal_mode") + ", auto_vacuum " + word("auto_vacuum") + ", "
                        + word("encoding"));
        fact(
                facts,
                "user_version",
                number("user_version")
                        + (number("application_id") == 0 ? "" : ", application_id " + number("application_id")));
        if (!overview.sideFiles().isEmpty()) {
            fact(
                    facts,
                    "side files",
                    overview.sideFiles().entrySet().stream()
                            .map(side -> side.getKey().suffix() + " " + Display.bytes(side.getValue()))
                            .collect(joining(", ")));
        }
        overview.androidLocale().ifPresent(locale -> fact(facts, "Android locale", locale));
        overview.roomHash().ifPresent(hash -> fact(facts, "Room hash", hash));
        fact(
                facts,
                "integrity",
                "not checked; " + ShellCommand.inline("pragma", "DB", "integrity_check") + " does that");
        facts.keepWhole(0).print(console, "  ");
    }

    private void fact(TextTable facts, String label, String text) {
        facts.add(console.style().dim(label), Display.escape(text));
    }

    private void printTables() {
        if (overview.tables().isEmpty()) {
            console.println("It has no tables.");
            return;
        }
        long largest = overview.tables().stream()
                .mapToLong(table -> table.size().orElse(1))
                .max()
                .orElse(1);
        boolean bars = console.terminal().width() >= LEAST_WIDTH_FOR_BARS;
        TextTable tables = new TextTable(
                bars ? List.of("table", "rows", "size", "share", "key") : List.of("table", "rows", "size", "key"));
        overview.tables().stream()
                .sorted(Comparator.comparing(Overview.TableSummary::type)
                        .thenComparing(Overview.TableSummary::name, String.CASE_INSENSITIVE_ORDER))
                .forEach(table -> {
                    List<String> cells = new ArrayList<>(List.of(
                            Display.escape(table.name()),
                            table.rows().isPresent()
                                    ? Counts.number(table.rows().getAsLong())
                                    : "?",
                            table.size().isPresent()
                                    ? Display.bytes(table.size().getAsLong())
                                    : "",
                            key(table)));
                    if (bars) {
                        cells.add(
                                3,
                                ReportParts.bar(
                                        (double) table.size().orElse(0) / Math.max(1, largest),
                                        BAR_CELLS,
                                        console.style()));
                    }
                    tables.add(cells);
                });
        tables.alignRight(1, 2);
        if (bars) {
            tables.keepWhole(3);
        }
        if (overview.tables().stream()
                .allMatch(table ->
                        Display.width(table.name()) <= console.terminal().width() - WIDTH_BESIDE_NAME)) {
            tables.keepWhole(0);
        }
        tables.print(console);
    }

    private String key(Overview.TableSummary table) {
        Style style = console.style();
        return switch (table.type()) {
            case VIEW ->
                style.dim(table.rows().isEmpty() && table.problem().isEmpty() ? "(view, too slow to count)" : "(view)");
            case VIRTUAL -> style.dim("(virtual table)");
            case SHADOW -> style.dim("(part of a virtual table)");
            case TABLE ->
                table.key()
                        .map(key -> ReportParts.names(key.labels())
                                + (key.kind() == Key.Kind.PRIMARY ? "" : style.dim(" (unique)")))
                        .orElse(
                                AndroidMetadata.isMetadataTable(table.name())
                                        ? style.dim("(Android's own)")
                                        : style.yellow("(no key)"));
        };
    }

    private long number(String pragma) {
        return ((Value.Int) overview.setting(pragma)).value();
    }

    private String word(String pragma) {
        Value value = overview.setting(pragma);
        return value instanceof Value.Text text
                ? text.value()
                : Pragma.named(pragma).syntax().findWord(value).orElse(value.literal());
    }

    private void printJson() {
        JsonWriter.printReport(console, json -> {
            json.field("file", overview.name()).field("size", overview.size());
            overview.settings().forEach(json::field);
            json.name("side_files").beginObject();
            overview.sideFiles().forEach((side, size) -> json.field(EnumWords.of(side), size));
            json.endObject()
                    .field("android_locale", overview.androidLocale().orElse(null))
                    .field("room_hash", overview.roomHash().orElse(null));
            json.objects("tables", overview.tables(), table -> {
                json.field("name", table.name())
                        .field("type", table.type())
                        .field("rows", table.rows())
                        .field("key", table.key().map(Key::labels).orElse(List.of()))
                        .field("size", table.size());
                table.problem().ifPresent(problem -> json.field("problem", problem.detail()));
            });
        });
    }
}
