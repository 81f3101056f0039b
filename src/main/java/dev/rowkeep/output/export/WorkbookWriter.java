package dev.rowkeep.output.export;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.rowkeep.input.xlsx.SheetNames;
import dev.rowkeep.inspect.export.ExportedRows;
import dev.rowkeep.inspect.export.ExportedTable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dhatim.fastexcel.Workbook;

/** Writes an .xlsx workbook with a sheet for each table. */
final class WorkbookWriter {
    private WorkbookWriter() {}

    static List<ExportedTable> write(List<ExportedRows> tables, OutputStream out) {
        Map<String, Long> uses = tables.stream().collect(groupingBy(WorkbookWriter::comparedName, counting()));
        Workbook workbook = new Workbook(out, "rowkeep", null);
        List<ExportedTable> written = new ArrayList<>();
        for (ExportedRows table : tables) {
            String name = uses.getOrDefault(comparedName(table), 0L) > 1
                    ? SheetNames.distinct(table.name())
                    : SheetNames.adapted(table.name());
            long rows = table.writeTo(new SheetSink(workbook.newWorksheet(name), table));
            written.add(new ExportedTable(table.name(), rows, name));
        }
        try {
            workbook.finish();
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
        return written;
    }

    /** Unlike SQLite, a spreadsheet ignores the case of every letter. */
    private static String comparedName(ExportedRows table) {
        return SheetNames.adapted(table.name()).toUpperCase(Locale.ROOT);
    }
}
