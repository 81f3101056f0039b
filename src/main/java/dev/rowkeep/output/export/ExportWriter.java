package dev.rowkeep.output.export;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.inspect.ExportedRows;
import dev.rowkeep.inspect.ExportedTable;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.inspect.CsvSink;
import dev.rowkeep.output.inspect.JsonSink;
import java.util.List;

/** Writes rows in any format but SQL. Those that {@code query} has go through its sinks. */
public record ExportWriter(ExportFormat format, boolean formulaGuard, boolean byteOrderMark, Notices notices) {
    /** @param tables only one, if the format {@linkplain ExportFormat#holdsOneTable holds no more} */
    public List<ExportedTable> write(List<ExportedRows> tables, Console file) {
        if (format == ExportFormat.XLSX) {
            return WorkbookWriter.write(tables, file.out());
        }
        ExportedRows table = tables.get(0);
        long rows = format.isDelimited() ? writeDelimited(table, file) : writeJson(table, file);
        return List.of(new ExportedTable(table.name(), rows, null));
    }

    private long writeDelimited(ExportedRows table, Console file) {
        return table.writeTo(
                new CsvSink(file, notices, format == ExportFormat.CSV ? ',' : '\t', formulaGuard, byteOrderMark));
    }

    private long writeJson(ExportedRows table, Console file) {
        try (JsonWriter json = new JsonWriter(file.out())) {
            long rows = table.writeTo(new JsonSink(file, json, format == ExportFormat.JSON));
            if (format == ExportFormat.JSON) {
                json.endLine();
            }
            return rows;
        }
    }
}
