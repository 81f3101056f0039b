package dev.rowkeep.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.input.Place;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A file or a pipe as text that can be read from its start any number of times, by one thread at a time. */
public final class TextSource implements AutoCloseable {

    private final String name;
    private final ByteSource bytes;
    private final @Nullable Charset given;
    private final Notices notices;
    private final boolean compressed;
    private Encoding encoding;
    private boolean announced;

    /** Takes over the bytes. Without a given encoding, it is detected. */
    public TextSource(ByteSource bytes, @Nullable Charset given, Notices notices) {
        this.bytes = bytes;
        this.given = given;
        this.notices = notices;
        name = bytes.name();
        try {
            if (bytes.findWorkbook().isPresent()) {
                throw Failure.input(name + " is a workbook, not text", "Read it with rowkeep import.");
            }
            compressed = FileSignature.read(bytes.open()).isGzip();
            if (compressed) {
                bytes.addFinding("gzip");
            }
            FileSignature signature = FileSignature.read(unpack(bytes.open()));
            signature.refuseOfficeFile(name, unpack(bytes.open()));
            encoding = signature.encoding(name, given);
        } catch (IOException | Failure error) {
            bytes.close();
            throw error instanceof Failure failure ? failure : unreadable(name, (IOException) error);
        }
        if (given == null && !encoding.charset().equals(UTF_8)) {
            bytes.addFinding(encoding.charset().name());
        }
    }

    public String name() {
        return name;
    }

    public boolean isStream() {
        return bytes.isStream();
    }

    public void addTo(InputFiles files) {
        bytes.addTo(files);
    }

    /** Whether the input is UTF-8 without a byte-order mark. */
    public boolean isPlainUtf8() {
        return encoding.charset().equals(UTF_8) && encoding.markLength() == 0;
    }

    /** Whether the user has named another encoding than UTF-8. */
    public boolean hasOtherEncodingGiven() {
        return given != null && !given.equals(UTF_8);
    }

    /** Starts a pass over the text. It needs no closing. */
    public TextReader read() {
        try {
            ByteStream raw = bytes.open();
            return new TextReader(this, raw, content(raw));
        } catch (IOException error) {
            throw unreadable(name, error);
        }
    }

    /** Prints one note with the compression and encoding that were detected, and the caller's own findings. */
    public void announce(List<String> further) {
        bytes.announce(further, notices);
        announced = true;
    }

    /** The failure for an input that holds nothing to read. */
    public Failure empty() {
        return Failure.input(name + " is empty", "Check the program that wrote it.");
    }

    @Override
    public void close() {
        bytes.close();
    }

    Encoding encoding() {
        return encoding;
    }

    /** Gives up the assumption of UTF-8, which the byte at this offset has disproved. */
    void detectLegacyEncoding(long offset) throws IOException {
        if (given != null) {
            encoding = new Encoding(given, encoding.markLength(), false);
            return;
        }
        CodePageDetection detection = CodePageDetection.of(content(bytes.open()));
        CodePageDetection.Candidate clear = detection.findClear().orElse(null);
        if (clear == null) {
            throw invalidByte(offset).explain(name, detection.likeliest());
        }
        encoding = new Encoding(clear.charset(), 0, false);
        bytes.addFinding(clear.charset().name() + " (" + Place.excerpt(clear.example()) + ")");
        if (announced) {
            announce(List.of());
        }
    }

    Failure undecodable(long offset) throws IOException {
        return invalidByte(offset).explain(name, List.of());
    }

    static Failure unreadable(String name, IOException error) {
        Failure failure;
        if (error instanceof EOFException) {
            failure = Failure.input(name + " is cut off: its gzip data ends early", "Copy or download it again.");
        } else if (error instanceof ZipException) {
            failure =
                    Failure.input(name + " has damaged gzip data: " + error.getMessage(), "Copy or download it again.");
        } else {
            failure = Failure.input(
                    "cannot read " + name + ": " + FileErrors.describe(error), "Check the path and its permissions.");
        }
        return failure.causedBy(error);
    }

    private InvalidByte invalidByte(long offset) throws IOException {
        return InvalidByte.at(offset, content(bytes.open()), encoding.charset());
    }

    private InputStream content(ByteStream raw) throws IOException {
        InputStream content = unpack(raw);
        content.skipNBytes(encoding.markLength());
        return content;
    }

    private InputStream unpack(ByteStream raw) throws IOException {
        return compressed ? new GzipStream(raw, bytes::open) : raw;
    }

    /** A byte that an encoding has no character for. A second pass finds its line, so that decoding need not count lines. */
    private record InvalidByte(Charset charset, long line, int value, boolean last) {
        private static final int CHUNK = 1 << 16;
        private static final int LONGEST_CHARACTER = 4;

        static InvalidByte at(long offset, InputStream content, Charset charset) throws IOException {
            long line = 1;
            char previous = 0;
            for (long left = offset; left > 0; left -= CHUNK) {
                String text = new String(content.readNBytes((int) Math.min(left, CHUNK)), charset);
                for (int i = 0; i < text.length(); i++) {
                    char letter = text.charAt(i);
                    line += letter == '\r' || (letter == '\n' && previous != '\r') ? 1 : 0;
                    previous = letter;
                }
            }
            byte[] rest = content.readNBytes(LONGEST_CHARACTER);
            boolean incomplete = rest.length < LONGEST_CHARACTER
                    && charset.newDecoder()
                            .decode(ByteBuffer.wrap(rest), CharBuffer.allocate(LONGEST_CHARACTER), false)
                            .isUnderflow();
            return new InvalidByte(charset, line, rest.length == 0 ? 0 : rest[0], incomplete);
        }

        /** @param candidates the code pages that might have the byte */
        Failure explain(String name, List<CodePageDetection.Candidate> candidates) {
            Place place = new Place(name, line);
            if (!candidates.isEmpty()) {
                String choices = candidates.stream()
                        .map(choice -> "\n  "
                                + ShellCommand.option(
                                        "--encoding", choice.charset().name()) + " reads "
                                + Place.excerpt(choice.example()))
                        .collect(joining());
                return Failure.input(
                        place + ": the text is not UTF-8, and its encoding is not clear",
                        "Say which is meant:" + choices);
            }
            if (last) {
                return Failure.input(
                        place + ": the input is cut off in the middle of a " + charset + " character",
                        "Copy it again, or give its real encoding with --encoding.");
            }
            return Failure.input(
                    place + ": the byte 0x" + HexFormat.of().withUpperCase().toHexDigits((byte) value)
                            + " is not valid " + charset,
                    "Correct that line if the file mixes encodings, or give its real encoding with --encoding.");
        }
    }
}
