package dev.rowkeep.input.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the first bytes of an input tell: its compression, a Unicode encoding, or that it is no text. */
final class FileSignature {
    private static final int LENGTH = 1024;
    private static final int CHUNK = 1 << 16;
    private static final String UTF_8_MARK = "\u00ef\u00bb\u00bf";
    private static final String UNPACK = "Unpack it first, or pipe it in. Only gzip and ZIP are read directly.";
    private static final String NOT_ROWS = "Give CSV, TSV, JSON or an .xlsx workbook.";

    private record Magic(String start, String kind, String advice) {}

    private static final List<Magic> MAGIC_NUMBERS = List.of(
            new Magic("PK\3\4", "a ZIP archive or workbook inside gzip", UNPACK),
            new Magic("SQLite format 3\0", "an SQLite database", "The database comes first, the input last."),
            new Magic("PAR1\u0015", "a Parquet file", NOT_ROWS),
            new Magic("%PDF-", "a PDF document", NOT_ROWS),
            new Magic("\u0089PNG", "a PNG image", NOT_ROWS),
            new Magic("\u00ff\u00d8\u00ff", "a JPEG image", NOT_ROWS),
            new Magic("BZh91AY", "compressed with bzip2", UNPACK),
            new Magic("\u00fd7zXZ", "compressed with xz", UNPACK),
            new Magic("(\u00b5/\u00fd", "compressed with zstd", UNPACK),
            new Magic("7z\u00bc\u00af", "a 7-Zip archive", UNPACK));

    /** One character a byte. */
    private final String bytes;

    private FileSignature(String bytes) {
        this.bytes = bytes;
    }

    /** Waits for no more than a line, since a pipe may pause there. */
    static FileSignature read(InputStream in) throws IOException {
        byte[] buffer = new byte[LENGTH];
        String bytes = "";
        while (bytes.length() < LENGTH && bytes.indexOf('\n') < 0) {
            int count = in.read(buffer, 0, LENGTH - bytes.length());
            if (count < 0) {
                break;
            }
            bytes += new String(buffer, 0, count, ISO_8859_1);
        }
        return new FileSignature(bytes);
    }

    boolean isGzip() {
        return bytes.startsWith("\u001f\u008b");
    }

    boolean isZip() {
        return bytes.startsWith("PK\3\4") || bytes.startsWith("PK\5\6");
    }

    /** Old workbooks and encrypted new ones are both compound files, and differ in the names of their streams. */
    void refuseOfficeFile(String name, InputStream content) throws IOException {
        if (!bytes.startsWith("\u00d0\u00cf\u0011\u00e0")) {
            return;
        }
        // The names stand in entries of 128 bytes, so none is cut in two by a chunk's end.
        for (byte[] chunk = content.readNBytes(CHUNK); chunk.length > 0; chunk = content.readNBytes(CHUNK)) {
            if (new String(chunk, ISO_8859_1).contains(new String("EncryptedPackage".getBytes(UTF_16LE), ISO_8859_1))) {
                throw Failure.input(
                        name + " is an encrypted workbook",
                        "Open it with its password, and save it without one or as CSV.");
            }
        }
        throw Failure.input(
                name
                        + " is an old Excel workbook (.xls), an encrypted one or another Office file, which rowkeep cannot read",
                "Save it as .xlsx without a password, or as CSV, and read that file.");
    }

    /** The encoding to start with. Fails if the bytes are no text. */
    Encoding encoding(String name, @Nullable Charset given) {
        for (Magic magic : MAGIC_NUMBERS) {
            if (bytes.startsWith(magic.start())) {
                throw Failure.input(name + " is " + magic.kind() + ", not text", magic.advice());
            }
        }
        if (bytes.startsWith(UTF_8_MARK)) {
            // Some programs put this mark before text in a code page. The given one applies if the bytes disprove the
            // mark.
            return new Encoding(UTF_8, UTF_8_MARK.length(), given != null);
        }
        return findWideMark().orElseGet(() -> unmarked(name, given));
    }

    private Optional<Encoding> findWideMark() {
        if (bytes.startsWith("\u00ff\u00fe\0\0") || bytes.startsWith("\0\0\u00fe\u00ff")) {
            return Optional.of(new Encoding(utf32(), 4, false));
        }
        if (bytes.startsWith("\u00ff\u00fe") || bytes.startsWith("\u00fe\u00ff")) {
            return Optional.of(new Encoding(bytes.charAt(0) == 0xff ? UTF_16LE : UTF_16BE, 2, false));
        }
        return Optional.empty();
    }

    private Encoding unmarked(String name, @Nullable Charset given) {
        if (given != null && !given.equals(UTF_16)) {
            return new Encoding(given, 0, false);
        }
        Optional<Charset> wide = findWideCharset().or(() -> Optional.ofNullable(given));
        if (wide.isEmpty() && isBinary()) {
            throw Failure.input(name + " is binary data, not text", NOT_ROWS + " If it is one, give its --encoding.");
        }
        return new Encoding(wide.orElse(UTF_8), 0, wide.isEmpty());
    }

    /** Separators and line ends are ASCII, which UTF-16 and UTF-32 pad with zeros, always on the same side. */
    private Optional<Charset> findWideCharset() {
        int zero = bytes.indexOf(0);
        if (zero < 0 || zero > firstLineLength() + 1) {
            return Optional.empty();
        }
        if (paddedUnits(4, 0) + paddedUnits(4, 3) > bytes.length() / 8) {
            return Optional.of(utf32());
        }
        int little = paddedUnits(2, 0);
        int big = paddedUnits(2, 1);
        boolean clear = Math.max(little, big) > 2 * Math.min(little, big) + 1 + bytes.length() / 40;
        return clear ? Optional.of(little > big ? UTF_16LE : UTF_16BE) : Optional.empty();
    }

    /** Counts the units of this width that are zero but for an ASCII character at the index. */
    private int paddedUnits(int width, int index) {
        int count = 0;
        for (int unit = 0; unit + width <= bytes.length(); unit += width) {
            boolean padded = true;
            for (int i = 0; i < width; i++) {
                char value = bytes.charAt(unit + i);
                padded &= i == index ? value >= '\t' && value < 0x7f : value == 0;
            }
            count += padded ? 1 : 0;
        }
        return count;
    }

    private Charset utf32() {
        return Charset.forName(bytes.charAt(0) == 0 && bytes.charAt(1) == 0 ? "UTF-32BE" : "UTF-32LE");
    }

    /** Values may hold a few control characters, or NULs as padding. A header holds neither. */
    private boolean isBinary() {
        int controls = 0;
        for (int i = 0; i < bytes.length(); i++) {
            char value = bytes.charAt(i);
            controls += (value > 1 && value < '\t') || (value > '\r' && value < 0x1a) ? 1 : 0;
        }
        int zero = bytes.indexOf(0);
        return controls > 4 + bytes.length() / 25 || (zero >= 0 && zero < Math.min(8, firstLineLength()));
    }

    private int firstLineLength() {
        int end = bytes.replace('\r', '\n').indexOf('\n');
        return end < 0 ? bytes.length() : end;
    }
}
