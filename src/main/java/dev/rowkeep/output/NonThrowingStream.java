package dev.rowkeep.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.sqlite.file.SpillBuffer;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A buffered stream that never throws: it keeps its first error, and drops all later writes. */
final class NonThrowingStream extends OutputStream {
    private static final int BUFFER_BYTES = 1 << 16;

    private final OutputStream target;
    private @Nullable SpillBuffer held;
    private @Nullable IOException error;

    NonThrowingStream(OutputStream target) {
        this.target = new BufferedOutputStream(target, BUFFER_BYTES);
    }

    Optional<IOException> findError() {
        return Optional.ofNullable(error);
    }

    void hold() {
        held = new SpillBuffer(BUFFER_BYTES);
    }

    void release(boolean print) {
        try (SpillBuffer buffer = held) {
            held = null;
            if (buffer != null && print) {
                buffer.readFrom(0).transferTo(this);
            }
        } catch (IOException failure) {
            error = failure;
        }
    }

    void write(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        write(bytes, 0, bytes.length);
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            if (error == null) {
                (held == null ? target : held).write(bytes, offset, length);
            }
        } catch (IOException failure) {
            error = failure;
        }
    }

    @Override
    public void flush() {
        try {
            if (error == null) {
                target.flush();
            }
        } catch (IOException failure) {
            error = failure;
        }
    }

    @Override
    public void close() {
        flush();
    }
}
