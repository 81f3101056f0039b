package dev.rowkeep.cli.start;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import dev.rowkeep.output.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;

/**
 * The standard streams on Windows. A console is read and written in UTF-16, so its code page does not matter and is never
 * changed. Pipes and files get their bytes as they are.
 */
final class WindowsConsole {
    private static final int STD_INPUT_HANDLE = -10;
    private static final int STD_OUTPUT_HANDLE = -11;
    private static final int STD_ERROR_HANDLE = -12;
    private static final int FILE_TYPE_PIPE = 3;

    /** ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING, which came with Windows 10. */
    private static final int ESCAPE_SEQUENCES = 0x1 | 0x4;

    private static final int BUFFER_CHARACTERS = 8192;
    private static final char CONTROL_Z = 0x1A;

    private WindowsConsole() {}

    static StandardStreams open(InputStream stdin, boolean colour) {
        Pointer in = Kernel32.pointer("GetStdHandle", STD_INPUT_HANDLE);
        Pointer out = Kernel32.pointer("GetStdHandle", STD_OUTPUT_HANDLE);
        Pointer err = Kernel32.pointer("GetStdHandle", STD_ERROR_HANDLE);
        Terminal terminal = isConsole(out) || isConsole(err)
                ? new Terminal(
                        isConsole(in),
                        takesEscapeSequences(out),
                        takesEscapeSequences(err),
                        colour,
                        StandardStreams.usableWidth(columns(isConsole(out) ? out : err)))
                : Terminal.NONE;
        return new StandardStreams(
                isConsole(in) ? new Keyboard(in) : stdin,
                output(out, FileDescriptor.out),
                output(err, FileDescriptor.err),
                terminal);
    }

    private static OutputStream output(Pointer handle, FileDescriptor descriptor) {
        if (isConsole(handle)) {
            return new Screen(handle);
        }
        OutputStream bytes = new FileOutputStream(descriptor);
        return Kernel32.call("GetFileType", handle) == FILE_TYPE_PIPE ? new Pipe(bytes) : bytes;
    }

    private static boolean isConsole(Pointer handle) {
        return mode(handle) >= 0;
    }

    /** Negative for anything but a console. */
    private static int mode(Pointer handle) {
        int[] mode = {0};
        return Kernel32.call("GetConsoleMode", handle, mode) == 0 ? -1 : mode[0];
    }

    private static boolean takesEscapeSequences(Pointer handle) {
        int mode = mode(handle);
        return mode >= 0 && setMode(handle, mode | ESCAPE_SEQUENCES) && setMode(handle, mode);
    }

    private static boolean setMode(Pointer handle, int mode) {
        return Kernel32.call("SetConsoleMode", handle, mode) != 0;
    }

    /** A CONSOLE_SCREEN_BUFFER_INFO is eleven shorts, of which the sixth and the eighth are the window's edges. */
    private static int columns(Pointer handle) {
        short[] info = new short[11];
        return Kernel32.call("GetConsoleScreenBufferInfo", handle, info) == 0 ? 0 : info[7] - info[5] + 1;
    }

    /** Takes UTF-8, in pieces that may end within a character. */
    private static final class Screen extends OutputStream {
        private final Pointer handle;
        private final CharsetDecoder decoder = UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
        private final ByteBuffer pending = ByteBuffer.allocate(BUFFER_CHARACTERS);
        private final CharBuffer text = CharBuffer.allocate(BUFFER_CHARACTERS);

        Screen(Pointer handle) {
            this.handle = handle;
        }

        @Override
        public void write(int oneByte) throws IOException {
            write(new byte[] {(byte) oneByte}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; ) {
                int count = Math.min(length - done, pending.remaining());
                decoder.decode(pending.put(bytes, offset + done, count).flip(), text.clear(), false);
                pending.compact();
                show(handle, text);
                done += count;
            }
        }

        /** The mode is changed for each write alone, so that the console is left as it was even after a kill. */
        private static synchronized void show(Pointer handle, CharBuffer text) throws IOException {
            int mode = mode(handle);
            setMode(handle, mode | ESCAPE_SEQUENCES);
            int success =
                    Kernel32.call("WriteConsoleW", handle, text.array(), text.position(), new int[1], Pointer.NULL);
            setMode(handle, mode);
            if (success == 0) {
                throw new IOException("the console has closed");
            }
        }
    }

    /** Gives what is typed as UTF-8, up to a Ctrl-Z at the start of a line. */
    private static final class Keyboard extends InputStream {
        private final Pointer handle;
        private ByteBuffer line = ByteBuffer.allocate(0);
        private boolean hasEnded;

        Keyboard(Pointer handle) {
            this.handle = handle;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            if (!line.hasRemaining() && !hasEnded) {
                char[] typed = new char[BUFFER_CHARACTERS];
                int[] count = {0};
                // Ctrl-C ends the read with no text, and must not pass for the end of a whole input.
                if (Kernel32.call("ReadConsoleW", handle, typed, typed.length, count, Pointer.NULL) == 0
                        || count[0] == 0) {
                    throw new IOException("the typing was interrupted");
                }
                hasEnded = typed[0] == CONTROL_Z;
                line = UTF_8.encode(CharBuffer.wrap(typed, 0, count[0]));
            }
            if (hasEnded) {
                return -1;
            }
            int count = Math.min(length, line.remaining());
            line.get(bytes, offset, count);
            return count;
        }
    }

    /** Windows words its errors in the user's language, and a pipe fails only when its reader has gone. */
    private static final class Pipe extends FilterOutputStream {
        Pipe(OutputStream out) {
            super(out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                out.write(bytes, offset, length);
            } catch (IOException error) {
                throw new IOException("Broken pipe", error);
            }
        }
    }
}
