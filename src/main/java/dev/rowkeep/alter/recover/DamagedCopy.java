package dev.rowkeep.alter.recover;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.PrivateCopy;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;

/**
 * A private copy of a damaged file, changed just enough for SQLite to open it. Only the header and whole pages are
 * touched here; finding the rows is left to SQLite. See https://sqlite.org/fileformat2.html#the_database_header.
 */
final class DamagedCopy implements AutoCloseable {
    /** Fills each page that is cut off or garbled. See {@link LostPageCheck}. */
    static final String LOST_MARK = "<page 7f3a lost>";

    /** Fills each page of zeros, which may be lost, or the true end of a blob. */
    static final String ZERO_MARK = "<page 7f3a zero>";

    private static final int HEADER_BYTES = 100;
    private static final int RESERVED_BYTES_OFFSET = 20;
    private static final int PAGE_COUNT_OFFSET = 28;
    private static final int FREELIST_OFFSET = 32;
    private static final int AUTO_VACUUM_OFFSET = 52;
    private static final int INCREMENTAL_VACUUM_OFFSET = 64;
    private static final byte TABLE_LEAF = 13;
    private static final Set<Integer> TREE_TYPES = Set.of(2, 5, 10, 13);

    /** The header may claim any size. Pages further out than this stay missing, and SQLite refuses them too. */
    private static final int MOST_ADDED_BYTES = 64 << 20;

    private final PrivateCopy copy;
    private final int pageSize;

    DamagedCopy(Path original, String name) {
        pageSize = DatabaseFile.pageSizeToRecover(original, name);
        copy = PrivateCopy.of(original, name);
        try {
            edit(this::markLostPages);
        } catch (Failure failure) {
            copy.close();
            throw failure;
        }
    }

    Path file() {
        return copy.file();
    }

    /**
     * Makes sqlite_master empty, for its readable rows to be entered again: SQLite loads none that follow a bad page.
     * Without a freelist, it puts them on new pages. No connection may be open.
     */
    void clearSchema() {
        edit(file -> {
            ByteBuffer page = read(file, 0);
            int usable = pageSize - Byte.toUnsignedInt(page.get(RESERVED_BYTES_OFFSET));
            page.putLong(FREELIST_OFFSET, 0).putInt(AUTO_VACUUM_OFFSET, 0).putInt(INCREMENTAL_VACUUM_OFFSET, 0);
            page.position(HEADER_BYTES)
                    .put(TABLE_LEAF)
                    .putInt(0)
                    .putShort((short) usable)
                    .put((byte) 0);
            write(file, 0, page);
        });
    }

    @Override
    public void close() {
        copy.close();
    }

    private void markLostPages(FileChannel file) throws IOException {
        ByteBuffer first = read(file, 0);
        long whole = file.size() / pageSize;
        long stated = Integer.toUnsignedLong(first.getInt(PAGE_COUNT_OFFSET));
        long pages = Math.max(whole + 1, Math.min(stated, whole + MOST_ADDED_BYTES / pageSize));
        long highest = Math.max(pages, stated) + SideFile.WAL.sizeBeside(copy.file()) / pageSize;
        ByteBuffer zeros = ByteBuffer.allocate(pageSize);
        for (long page = 1; page < pages; page++) {
            ByteBuffer content = read(file, page).clear();
            if (page >= whole || isGarbled(content, highest)) {
                write(file, page, marked(LOST_MARK));
            } else if (content.equals(zeros)) {
                write(file, page, marked(ZERO_MARK));
            }
        }
        write(file, 0, first.putInt(PAGE_COUNT_OFFSET, (int) pages));
    }

    /** A page starts with a page's number, or with its type and a place in itself, or with a pointer map's first entry. */
    private boolean isGarbled(ByteBuffer page, long highest) {
        int type = page.get(0);
        boolean link = Integer.toUnsignedLong(page.getInt(0)) <= highest;
        boolean tree = TREE_TYPES.contains(type)
                && Short.toUnsignedInt(page.getShort(1)) < pageSize
                && Short.toUnsignedInt(page.getShort(3)) < pageSize / Integer.BYTES;
        boolean map = type >= 1 && type <= 5 && Integer.toUnsignedLong(page.getInt(1)) <= highest;
        return !link && !tree && !map;
    }

    /** The first four bytes stay zero, so the page is no B-tree page, and ends an overflow chain. */
    private ByteBuffer marked(String mark) {
        byte[] marks = mark.repeat(pageSize / mark.length()).getBytes(ISO_8859_1);
        return ByteBuffer.allocate(pageSize).put(Integer.BYTES, marks, 0, pageSize - Integer.BYTES);
    }

    private ByteBuffer read(FileChannel file, long page) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(pageSize);
        int count = 0;
        while (bytes.hasRemaining() && count >= 0) {
            count = file.read(bytes, page * pageSize + bytes.position());
        }
        return bytes;
    }

    private void write(FileChannel file, long page, ByteBuffer bytes) throws IOException {
        bytes.clear();
        while (bytes.hasRemaining()) {
            file.write(bytes, page * pageSize + bytes.position());
        }
    }

    private void edit(Edit edit) {
        try (FileChannel file = PlainFiles.open(copy.file(), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            edit.apply(file);
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        }
    }

    private interface Edit {
        void apply(FileChannel file) throws IOException;
    }
}
