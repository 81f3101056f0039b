package dev.rowkeep.device.adb;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Passes a script's output on, except for the line with which the script reports its status. adb's own status will
 * not do: older releases exit with 0 when the device vanishes.
 */
final class EndMarker extends OutputStream {
    static final String COMMAND = "echo rowkeep-end=$?";

    private static final Pattern LINE = Pattern.compile("rowkeep-end=(\\d{1,3})\\r*\\n\\z");
    private static final int HELD_BYTES = 32;

    private final OutputStream target;
    private byte[] held = new byte[0];

    EndMarker(OutputStream target) {
        this.target = target;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        byte[] joined = Arrays.copyOf(held, held.length + length);
        System.arraycopy(bytes, offset, joined, held.length, length);
        int passed = Math.max(0, joined.length - HELD_BYTES);
        target.write(joined, 0, passed);
        held = Arrays.copyOfRange(joined, passed, joined.length);
    }

    /** Passes on the rest, and gives the script's status; empty if the output broke off. */
    OptionalInt finish() {
        Matcher line = LINE.matcher(new String(held, StandardCharsets.ISO_8859_1));
        if (!line.find()) {
            return OptionalInt.empty();
        }
        try {
            target.write(held, 0, line.start());
            return OptionalInt.of(Integer.parseInt(line.group(1)));
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }
}
