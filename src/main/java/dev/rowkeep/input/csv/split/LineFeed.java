package dev.rowkeep.input.csv.split;

import dev.rowkeep.input.text.Lines;
import java.io.Reader;
import java.nio.CharBuffer;
import org.jspecify.annotations.Nullable;

/** Gives a parser no more than a line at a time, so that the window of lines always is the record being parsed. */
final class LineFeed extends Reader {
    private final Lines lines;
    private final @Nullable Standardizer standardizer;
    private final long brokenLine;
    private CharBuffer unread = CharBuffer.allocate(0);
    private boolean inRecord;
    private boolean ended;
    private boolean refused;

    /** @param brokenLine no record may continue on a line up to this one; trying would take quadratic time */
    LineFeed(Lines lines, Dialect dialect, long brokenLine) {
        this.lines = lines;
        this.brokenLine = brokenLine;
        standardizer = dialect.isStandard() ? null : new Standardizer(dialect);
    }

    void startRecord() {
        inRecord = false;
    }

    boolean hasEnded() {
        return ended;
    }

    boolean hasRefused() {
        return refused;
    }

    @Override
    public int read(char[] into, int offset, int length) {
        if (!unread.hasRemaining() && !advance()) {
            return -1;
        }
        int count = Math.min(length, unread.remaining());
        unread.get(into, offset, count);
        return count;
    }

    @Override
    public void close() {
        // The source owns the file.
    }

    private boolean advance() {
        refused = inRecord && lines.lastNumber() < brokenLine;
        ended = !refused && !(inRecord ? lines.extend() : lines.next());
        if (refused || ended) {
            return false;
        }
        unread = standardizer == null ? lines.last() : standardizer.rewrite(lines.last());
        inRecord = true;
        return true;
    }
}
