package dev.rowkeep.device.app;

import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.IntStream;

/**
 * Decodes base64 as it is written; Java's own decoder can only be read from. Whatever is not of the alphabet is
 * dropped, and the check of the hash that follows finds any harm.
 */
final class Base64Sink extends OutputStream {
    private static final int[] SEXTETS = sextets();

    private final OutputStream target;
    private int bits;
    private int bitCount;

    Base64Sink(OutputStream target) {
        this.target = target;
    }

    @Override
    public void write(int letter) throws IOException {
        write(new byte[] {(byte) letter}, 0, 1);
    }

    @Override
    public void write(byte[] letters, int offset, int length) throws IOException {
        byte[] decoded = new byte[length];
        int count = 0;
        for (int i = offset; i < offset + length; i++) {
            int sextet = SEXTETS[Byte.toUnsignedInt(letters[i])];
            if (sextet >= 0) {
                bits = (bits << 6) | sextet;
                bitCount += 6;
            }
            if (bitCount >= Byte.SIZE) {
                bitCount -= Byte.SIZE;
                decoded[count++] = (byte) (bits >> bitCount);
            }
        }
        target.write(decoded, 0, count);
    }

    private static int[] sextets() {
        String alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        return IntStream.range(0, 256).map(alphabet::indexOf).toArray();
    }
}
