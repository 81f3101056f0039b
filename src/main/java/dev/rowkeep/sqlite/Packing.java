package dev.rowkeep.sqlite;

import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Writes values as bytes, which take far less memory than their objects. Equal values give equal bytes. */
public final class Packing {
    private static final byte NULL = -1;
    private static final byte SMALL_INTEGER = -2;
    private static final byte INTEGER = -3;
    private static final byte REAL = -4;
    private static final byte LONG_TEXT = -5;
    private static final byte BLOB = -6; // Any tag from 0 up is the length of a short text.

    /** Two to the 64th over the golden ratio. A checksum alone would keep similar keys together. */
    private static final long SCATTER = 0x9e3779b97f4a7c15L;

    private Packing() {}

    /** Hashes the bytes from the start to the buffer's position. */
    public static int hash(ByteBuffer bytes, int start) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), bytes.arrayOffset() + start, bytes.position() - start);
        return (int) ((checksum.getValue() * SCATTER) >>> Integer.SIZE);
    }

    /** Throws a {@link BufferOverflowException} if there is no room. */
    public static void write(ByteBuffer out, Value value) {
        if (value instanceof Value.Text text) {
            writeText(out, text.utf8());
        } else if (value instanceof Value.Int integer) {
            writeInteger(out, integer.value());
        } else if (value instanceof Value.Real real) {
            writeReal(out, real.value());
        } else if (value instanceof Value.Blob blob) {
            out.put(BLOB).putInt(blob.value().length).put(blob.value());
        } else {
            out.put(NULL);
        }
    }

    /** Reads a value. If it equals the likely one, returns that object, which spares decoding ASCII text. */
    public static Value read(ByteBuffer in, Value likely) {
        if (likely instanceof Value.Text text && skipAscii(in, text.value())) {
            return likely;
        }
        Value value = read(in);
        return value.equals(likely) ? likely : value;
    }

    private static boolean skipAscii(ByteBuffer in, String text) {
        byte[] bytes = in.array();
        int start = in.arrayOffset() + in.position() + 1;
        if (bytes[start - 1] != text.length()) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            if (bytes[start + i] != text.charAt(i)) {
                return false;
            }
        }
        in.position(in.position() + 1 + text.length());
        return true;
    }

    public static Value read(ByteBuffer in) {
        byte tag = in.get();
        return switch (tag) {
            case NULL -> Value.NULL;
            case SMALL_INTEGER -> Value.of(in.getInt());
            case INTEGER -> Value.of(in.getLong());
            case REAL -> Value.of(in.getDouble());
            case BLOB -> Value.of(take(in, in.getInt()));
            default -> Value.ofUtf8(take(in, tag == LONG_TEXT ? in.getInt() : tag));
        };
    }

    static void writeText(ByteBuffer out, byte[] utf8) {
        if (utf8.length <= Byte.MAX_VALUE) {
            out.put((byte) utf8.length).put(utf8);
        } else {
            out.put(LONG_TEXT).putInt(utf8.length).put(utf8);
        }
    }

    static void writeInteger(ByteBuffer out, long integer) {
        if (integer == (int) integer) {
            out.put(SMALL_INTEGER).putInt((int) integer);
        } else {
            out.put(INTEGER).putLong(integer);
        }
    }

    static void writeReal(ByteBuffer out, double real) {
        out.put(REAL).putDouble(real);
    }

    private static byte[] take(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}
