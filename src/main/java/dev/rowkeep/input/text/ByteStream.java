package dev.rowkeep.input.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** One pass over an input's bytes. */
final class ByteStream extends InputStream {
    private final Bytes bytes;
    private volatile long position;

    ByteStream(Bytes bytes) {
        this.bytes = bytes;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        long from = position;
        int count = length == 0 ? 0 : bytes.read(ByteBuffer.wrap(into, offset, length), from);
        position = from + Math.max(0, count);
        return count;
    }

    /** Never 0, since GZIPInputStream would take that for the end and drop the members that follow. */
    @Override
    public int available() {
        return 1;
    }

    boolean arrivesSoon() {
        return bytes.arrivesSoon(position);
    }

    double share() {
        return bytes.share(position);
    }
}
