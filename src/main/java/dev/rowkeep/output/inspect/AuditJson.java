package dev.rowkeep.output.inspect;

import dev.rowkeep.inspect.audit.KeyAudit;
import dev.rowkeep.inspect.finding.Finding;
import dev.rowkeep.inspect.keys.Offenders;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.JsonWriter;
import java.util.List;

/** The report of keys-check, for programs. */
public final class AuditJson {
    private AuditJson() {}

    public static void print(Console console, KeyAudit.Report report) {
        try (JsonWriter json = new JsonWriter(console.out())) {
            json.beginObject().name("tables").beginArray();
            report.tables().forEach(table -> write(json, table));
            json.endArray().name("findings").beginArray();
            report.findings().forEach(finding -> write(json, finding));
            json.endArray().name("unchecked").beginArray();
            report.unchecked()
                    .forEach(gap -> json.beginObject()
                            .field("table", gap.table())
                            .field("reason", gap.reason())
                            .endObject());
            json.endArray().endObject().endLine();
        }
    }

    private static void write(JsonWriter json, KeyAudit.TableKeys keys) {
        json.beginObject()
                .field("name", keys.table().name())
                .field("rowid", keys.table().rowid());
        Parts.writeKeys(json, keys.table().keys());
        keys.suggestions().ifPresent(suggestions -> {
            json.name("suggestions").beginArray();
            for (List<String> columns : suggestions) {
                json.beginArray();
                columns.forEach(json::value);
                json.endArray();
            }
            json.endArray();
        });
        json.endObject();
    }

    private static void write(JsonWriter json, Finding finding) {
        json.beginObject()
                .field("table", finding.table())
                .field("code", finding.code())
                .field("severity", finding.severity())
                .field("columns", finding.columns())
                .field("count", finding.rows().count())
                .name("rowids")
                .beginArray();
        finding.rows().rowids().forEach(rowid -> json.value(rowid.longValue()));
        json.endArray().name("samples").beginArray();
        for (Offenders.Sample sample : finding.rows().samples()) {
            json.beginObject();
            sample.values().forEach(json::field);
            json.endObject();
        }
        json.endArray()
                .field("message", finding.message())
                .field("advice", finding.fix().advice())
                .field("fix", FixLine.of(finding.fix(), " "))
                .endObject();
    }
}
