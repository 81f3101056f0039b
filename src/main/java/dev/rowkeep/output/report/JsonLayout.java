package dev.rowkeep.output.report;

import dev.rowkeep.input.Row;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Change;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Summary;
import java.io.ByteArrayOutputStream;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The report as one JSON object, or as JSON Lines with the summary last. */
final class JsonLayout implements ReportLayout {
    private final Console console;
    private final boolean asLines;
    private final JsonWriter document;
    private final ByteArrayOutputStream rendered = new ByteArrayOutputStream();
    private final JsonWriter json = new JsonWriter(rendered);
    private final Map<Outcome.Kind, String> words = new EnumMap<>(Outcome.Kind.class);
    private boolean printedAny;

    JsonLayout(Console console, Format format) {
        this.console = console;
        asLines = format == Format.JSONL;
        document = new JsonWriter(console.out());
    }

    @Override
    public byte[] render(Outcome outcome, Origin origin) {
        rendered.reset();
        json.beginObject();
        if (origin.file() != null) {
            json.field("file", origin.file());
        }
        json.field("line", origin.hasLine(outcome) ? Value.of(outcome.line()) : Value.NULL)
                .field("outcome", words.computeIfAbsent(outcome.kind(), EnumWords::of));
        table(json, origin.table());
        origin.fields().forEach(json::field);
        if (outcome instanceof Outcome.Accepted accepted) {
            identity(accepted.row());
        }
        if (outcome instanceof Outcome.Updated updated) {
            changes(updated.changes());
        } else if (outcome instanceof Outcome.Skipped skipped) {
            json.field("message", skipped.message());
        } else if (outcome instanceof Outcome.Conflict conflict) {
            problem(conflict.problem());
        }
        json.endObject().flush();
        return rendered.toByteArray();
    }

    @Override
    public void begin(Totals totals) {
        if (!asLines) {
            writeSummary(document.beginObject(), totals)
                    .name("rows")
                    .beginArray()
                    .flush();
        }
    }

    @Override
    public void print(byte[] entry, boolean isConflict) {
        if (!asLines) {
            console.println(printedAny ? "," : "");
        }
        console.print(entry);
        if (asLines) {
            console.println();
        }
        printedAny = true;
    }

    @Override
    public void end(Totals totals) {
        if (asLines) {
            document.beginObject().name("summary");
            writeSummary(document.beginObject(), totals).endObject();
        } else {
            document.endArray();
        }
        document.endObject().endLine().close();
    }

    static String countName(Outcome.Kind kind) {
        return kind == Outcome.Kind.CONFLICT ? "conflicts" : EnumWords.of(kind);
    }

    static JsonWriter writeSummary(JsonWriter document, Totals totals) {
        Summary summary = totals.summary();
        table(document, summary.table()).field("committed", summary.committed());
        for (Outcome.Kind kind : Outcome.Kind.values()) {
            document.field(countName(kind), summary.tally().count(kind));
        }
        if (summary.tally().createdParents() > 0) {
            document.field("created_parents", summary.tally().createdParents());
        }
        Row last = summary.lastRow();
        if (last != null && last.file() != null) {
            document.field("last_file", last.file());
        }
        if (last != null) {
            document.field("last_line", last.line());
        }
        if (!totals.rejectsFiles().isEmpty()) {
            document.field(
                    "rejects",
                    totals.rejectsFiles().stream().map(RejectsFile.Saved::name).toList());
            document.name("rejects_options").beginObject();
            totals.rejectsFiles().forEach(file -> document.field(file.name(), file.arguments()));
            document.endObject();
        }
        if (!totals.advice().isEmpty()) {
            document.field("advice", String.join(" ", totals.advice()));
        }
        if (!summary.columns().added().isEmpty()) {
            document.field("added_columns", summary.columns().added());
        }
        if (!summary.columns().ignored().isEmpty()) {
            document.field("ignored_columns", summary.columns().ignored());
        }
        totals.moreFields().accept(document);
        return document.warnings(totals.warnings());
    }

    private static JsonWriter table(JsonWriter writer, String table) {
        return table.isEmpty() ? writer : writer.field("table", table);
    }

    private void identity(Identity row) {
        json.field("rowid", row.rowid()).field("key", row.key());
        if (row.uri() != null) {
            json.field("_id", row.rowid()).field("uri", row.uri());
        }
    }

    private void changes(List<Change> changes) {
        json.name("changes").beginObject();
        for (Change change : changes) {
            json.change(change.column().name(), change.from(), change.to());
        }
        json.endObject();
    }

    private void problem(Problem problem) {
        json.field("reason", problem.reason())
                .field("message", problem.message())
                .field("advice", problem.advice());
        json.objects("matches", problem.matches(), match -> {
            json.field("columns", match.columns());
            identity(match.row());
        });
        if (!problem.cells().isEmpty()) {
            json.objects("cells", problem.cells(), cell -> {
                json.field("column", cell.column().name());
                Optional.ofNullable(cell.base()).ifPresent(value -> json.field("base", value));
                Optional.ofNullable(cell.stored()).ifPresent(value -> json.field("stored", value));
                Optional.ofNullable(cell.source()).ifPresent(value -> json.field("source", value));
            });
        }
    }
}
