package dev.rowkeep.output.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.input.xlsx.SheetNames;
import dev.rowkeep.inspect.ExportedRows;
import dev.rowkeep.inspect.ExportedTable;
import dev.rowkeep.sqlite.file.ScratchFile;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;

/**
 * Writes an .xlsx workbook with a sheet for each table.
 *
 * <p>fastexcel states that each sheet ends at A1, and readers that stream, such as openpyxl, then give only that cell. So
 * its workbook goes to a temporary file, and is packed again with the true sizes.
 */
final class WorkbookWriter {
    private static final String STATED_SIZE = "<dimension ref=\"A1\"/>";

    /** The stated size stands within so many bytes of a sheet's start. */
    private static final int HEAD_BYTES = 2048;

    /** Higher levels take much longer, and gain little. */
    private static final int COMPRESSION = 2;

    private final List<ExportedTable> written = new ArrayList<>();
    private final Map<String, String> rangesByPart = new HashMap<>();

    private WorkbookWriter() {}

    static List<ExportedTable> write(List<ExportedRows> tables, OutputStream out) {
        WorkbookWriter writer = new WorkbookWriter();
        try (FileChannel draft = ScratchFile.open(".xlsx")) {
            writer.writeDraft(tables, new BufferedOutputStream(Channels.newOutputStream(draft)));
            writer.packAgain(draft, out);
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        } catch (UncheckedIOException error) {
            throw FileErrors.temporary(requireNonNull(error.getCause()));
        }
        return writer.written;
    }

    private void writeDraft(List<ExportedRows> tables, OutputStream out) throws IOException {
        Map<String, Long> uses = tables.stream().collect(groupingBy(WorkbookWriter::comparedName, counting()));
        Workbook workbook = new Workbook(out, "rowkeep", null);
        workbook.setCompressionLevel(Deflater.BEST_SPEED);
        for (ExportedRows table : tables) {
            String name = uses.getOrDefault(comparedName(table), 0L) > 1
                    ? SheetNames.distinct(table.name())
                    : SheetNames.adapted(table.name());
            SheetSink sheet = new SheetSink(workbook.newWorksheet(name), table);
            written.add(new ExportedTable(table.name(), table.writeTo(sheet), name));
            rangesByPart.put("xl/worksheets/sheet" + written.size() + ".xml", sheet.range());
        }
        workbook.finish();
        out.flush();
    }

    private void packAgain(FileChannel draft, OutputStream out) throws IOException {
        try (ZipFile parts = ZipFile.builder().setSeekableByteChannel(draft).get();
                ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(COMPRESSION);
            for (ZipArchiveEntry part : Collections.list(parts.getEntries())) {
                zip.putNextEntry(new ZipEntry(part.getName()));
                try (InputStream content = parts.getInputStream(part)) {
                    String head = new String(content.readNBytes(HEAD_BYTES), ISO_8859_1);
                    String range = rangesByPart.getOrDefault(part.getName(), "A1");
                    zip.write(head.replace(STATED_SIZE, STATED_SIZE.replace("A1", range))
                            .getBytes(ISO_8859_1));
                    content.transferTo(zip);
                }
            }
        }
    }

    /** Unlike SQLite, a spreadsheet ignores the case of every letter. */
    private static String comparedName(ExportedRows table) {
        return SheetNames.adapted(table.name()).toUpperCase(Locale.ROOT);
    }
}
