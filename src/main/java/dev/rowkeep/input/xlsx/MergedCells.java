package dev.rowkeep.input.xlsx;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowkeep.input.text.ZipArchive;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The cells of a sheet that are merged downwards. Each shows one value beside several rows, and stores it in the first.
 *
 * @param ranges from the top down
 */
record MergedCells(List<Range> ranges) {
    static final MergedCells NONE = new MergedCells(List.of());

    private static final String ELEMENT = "mergeCell";

    /** A range such as B2:B4, whose last line is not its first. */
    private static final Pattern RANGE = Pattern.compile("([A-Z]{1,3})(\\d{1,9}):[A-Z]{1,3}(?!\\2\\b)(\\d{1,9})");

    private static final int CHUNK = 1 << 16;

    /** Longer than an element, so that one chunk or the next holds it whole. */
    private static final int OVERLAP = 256;

    /** The first column of a merged cell, with its first and last line. */
    record Range(int column, long top, long bottom) {}

    static MergedCells read(ZipArchive archive, String path) {
        try (InputStream bytes = archive.open(path)) {
            if (!mayHaveAny(bytes)) {
                return NONE;
            }
        } catch (IOException error) {
            throw archive.damaged(path, "it cannot be unpacked").causedBy(error);
        }
        List<Range> ranges = new ArrayList<>();
        XmlPart sheet = new XmlPart(archive, path);
        while (sheet.find(ELEMENT)) {
            Matcher range = RANGE.matcher(sheet.attribute("ref"));
            if (range.matches()) {
                ranges.add(new Range(
                        SheetReader.columnNumber(range.group(1)) - 1,
                        Long.parseLong(range.group(2)),
                        Long.parseLong(range.group(3))));
            }
        }
        ranges.sort(Comparator.comparingLong(Range::top));
        return new MergedCells(ranges);
    }

    /** Those that start below a line. A title or a header that is merged downwards gives nothing to the rows. */
    MergedCells below(long line) {
        return new MergedCells(
                ranges.stream().filter(range -> range.top() > line).toList());
    }

    /** A sheet lists its merged cells after its rows. Searching its bytes spares most sheets a second parse. */
    private static boolean mayHaveAny(InputStream bytes) throws IOException {
        byte[] chunk = new byte[CHUNK];
        String before = "";
        for (int count = bytes.read(chunk, 0, CHUNK); count >= 0; count = bytes.read(chunk, 0, CHUNK)) {
            String text = before.concat(new String(chunk, 0, count, ISO_8859_1));
            int start = text.indexOf(ELEMENT);
            boolean utf16 = before.isEmpty() && text.indexOf(0) >= 0;
            if (utf16 || (start >= 0 && RANGE.matcher(text).find(start))) {
                return true;
            }
            before = text.substring(Math.max(0, text.length() - OVERLAP));
        }
        return false;
    }
}
