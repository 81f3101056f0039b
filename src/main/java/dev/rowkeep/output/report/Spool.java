package dev.rowkeep.output.report;

import dev.rowkeep.sqlite.file.ScratchFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds a report's entries, and gives them back in input order although some arrive late. */
final class Spool implements Closeable {
    /**
     * One outcome, as it will be printed.
     *
     * @param sequence how many outcomes were reported before it
     * @param ifUndone what to print instead after a rollback, if that differs
     */
    @SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
    record Entry(long position, long sequence, boolean isConflict, byte[] text, byte[] ifUndone) {}

    private static final int HEADER_BYTES = 2 * Long.BYTES + 1 + 2 * Integer.BYTES;
    private static final int READ_AHEAD = 1 << 16;
    private static final int READ_ONE = 512;

    private final Tape inOrder = new Tape();
    private final Tape late = new Tape();
    private long inOrderCount;
    private long highestPosition;

    /** For each position, one more than the offset of its late entry. The rest of the file is holes. */
    private @Nullable FileChannel lateIndex;

    void add(Entry entry) throws IOException {
        if (entry.position() >= highestPosition) {
            highestPosition = entry.position();
            inOrderCount++;
            write(inOrder, entry);
            return;
        }
        if (lateIndex == null) {
            lateIndex = ScratchFile.open(".report");
        }
        lateIndex.write(ByteBuffer.allocate(Long.BYTES).putLong(0, late.size() + 1), entry.position() * Long.BYTES);
        write(late, entry);
    }

    void replay(Consumer<Entry> reader) throws IOException {
        DataInputStream entries = inOrder.readFrom(0, READ_AHEAD);
        long slots = lateIndex == null ? 0 : lateIndex.size() / Long.BYTES;
        DataInputStream offsets = new DataInputStream(
                lateIndex == null
                        ? InputStream.nullInputStream()
                        : new BufferedInputStream(Channels.newInputStream(lateIndex)));
        long slot = 0;
        for (long i = 0; i < inOrderCount; i++) {
            Entry entry = read(entries);
            for (; slot < Math.min(slots, entry.position()); slot++) {
                long offset = offsets.readLong();
                if (offset > 0) {
                    reader.accept(read(late.readFrom(offset - 1, READ_ONE)));
                }
            }
            reader.accept(entry);
        }
    }

    @Override
    public void close() throws IOException {
        inOrder.close();
        late.close();
        if (lateIndex != null) {
            lateIndex.close();
        }
    }

    private static void write(Tape tape, Entry entry) throws IOException {
        tape.write(ByteBuffer.allocate(HEADER_BYTES)
                .putLong(entry.position())
                .putLong(entry.sequence())
                .put((byte) (entry.isConflict() ? 1 : 0))
                .putInt(entry.text().length)
                .putInt(entry.ifUndone().length)
                .array());
        tape.write(entry.text());
        tape.write(entry.ifUndone());
    }

    private static Entry read(DataInputStream in) throws IOException {
        ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER_BYTES));
        return new Entry(
                header.getLong(),
                header.getLong(),
                header.get() == 1,
                in.readNBytes(header.getInt()),
                in.readNBytes(header.getInt()));
    }
}
