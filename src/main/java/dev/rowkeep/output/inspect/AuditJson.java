package dev.rowkeep.output.inspect;

import dev.rowkeep.inspect.audit.Finding;
import dev.rowkeep.inspect.audit.KeyAudit;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.JsonWriter;
import java.util.List;

/** Prints the report of keys-check as JSON. */
public final class AuditJson {
    private AuditJson() {}

    public static void print(Console console, KeyAudit.Report report) {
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
