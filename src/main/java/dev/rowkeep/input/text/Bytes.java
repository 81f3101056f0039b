package dev.rowkeep.input.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The bytes of an input. Several readers can go through them, each at its own position. */
sealed interface Bytes extends Closeable permits FileBytes, SpooledBytes {
    /** Fills the buffer with at least one byte and gives their number, or gives -1 at the end. */
    int read(ByteBuffer into, long position) throws IOException;

    /** Whether a read at this position would return without a long wait. */
    boolean arrivesSoon(long position);

    /** The share of all bytes that lies before the position; 0 if the size is unknown. */
    double share(long position);
}
