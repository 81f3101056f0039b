package dev.rowkeep.alter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** One file of a migration folder. An up script ends at its version, and a down script starts from it. */
public record Script(int version, Direction direction, Path file) {
    private static final int LARGEST_MEGABYTES = 64;

    public enum Direction {
        UP,
        DOWN
    }

    public String name() {
        return String.valueOf(file.getFileName());
    }

    /** The {@code user_version} once the script has run. */
    int resultingVersion() {
        return direction == Direction.UP ? version : version - 1;
    }

    /** Reads the file as UTF-8, or as UTF-16 if a byte order mark says so. */
    String read() {
        byte[] bytes = bytes();
        String mark = HexFormat.of().formatHex(bytes, 0, Math.min(2, bytes.length));
        Charset charset = mark.equals("fffe") || mark.equals("feff") ? StandardCharsets.UTF_16 : UTF_8;
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean whole = !charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString();
        if (!whole) {
            long line = 1 + text.chars().filter(letter -> letter == '\n').count();
            throw Failure.input(
                    name() + ", line " + line + ": not valid " + charset.name(), "Save the script as UTF-8 text.");
        }
        return text;
    }

    private byte[] bytes() {
        try {
            if (Files.size(file) > LARGEST_MEGABYTES * 1_000_000L) {
                throw Failure.input(
                        name() + " is larger than " + LARGEST_MEGABYTES + " MB",
                        "Split the script, or load its rows with `rowkeep import`.");
            }
            return PlainFiles.readAllBytes(file);
        } catch (IOException error) {
            throw Failure.input("cannot read " + name() + ": " + FileErrors.describe(error), "Check the file.")
                    .causedBy(error);
        }
    }
}
