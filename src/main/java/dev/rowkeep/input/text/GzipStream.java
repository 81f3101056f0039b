package dev.rowkeep.input.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Unpacks gzip, and fails if anything but zeros follows the last sound member. The JDK's reader takes a damaged member
 * header, or any other bytes, for the end of the data.
 */
final class GzipStream extends GZIPInputStream {
    private static final int BUFFER = 1 << 16;
    /** The checksum and the length that end a member. */
    private static final int TRAILER = 8;

    private final Counter counter;
    private final Supplier<ByteStream> secondPass;
    /** The offset of the end of what the inflater has been given. */
    private long inflaterEnd;

    GzipStream(InputStream packed, Supplier<ByteStream> secondPass) throws IOException {
        super(new Counter(packed), BUFFER);
        counter = (Counter) in;
        this.secondPass = secondPass;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        if (count < 0) {
            requireZerosFrom(inflaterEnd - inf.getRemaining() + TRAILER);
        }
        return count;
    }

    @Override
    protected void fill() throws IOException {
        super.fill();
        inflaterEnd = counter.count;
    }

    private void requireZerosFrom(long end) throws IOException {
        if (counter.count == end) {
            return;
        }
        InputStream rest = secondPass.get();
        rest.skipNBytes(end);
        for (byte[] chunk = rest.readNBytes(BUFFER); chunk.length > 0; chunk = rest.readNBytes(BUFFER)) {
            if (!Arrays.equals(chunk, new byte[chunk.length])) {
                throw new ZipException("what follows its first " + end + " bytes cannot be unpacked");
            }
        }
    }

    private static final class Counter extends ByteStream {
        private final InputStream packed;
        private long count;

        Counter(InputStream packed) {
            this.packed = packed;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int read = packed.read(into, offset, length);
            count += Math.max(0, read);
            return read;
        }

        @Override
        public double fractionRead() {
            return 0;
        }
    }
}
