package dev.rowkeep.input.text;

import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import java.nio.CharBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A window of whole physical lines that moves through a text. A line ends in LF, CRLF or CR, and includes its end.
 * Parsers read the characters in place.
 */
public final class Lines {
    private static final int FIRST_CAPACITY = 1 << 16;

    private final String name;
    private final @Nullable TextReader text;
    private final long lastLine;
    private char[] buffer;
    /** The number of characters that came before those in the buffer. */
    private long dropped;

    private int filled;
    private int start;
    private int lastStart;
    private int end;
    private int firstLength;
    private long firstNumber;
    private long lastNumber;

    public Lines(TextSource source) {
        this(source, Long.MAX_VALUE);
    }

    /** The lines of a source, up to and including the last one given. */
    public Lines(TextSource source, long lastLine) {
        this.lastLine = lastLine;
        name = source.name();
        text = source.read();
        buffer = new char[FIRST_CAPACITY];
    }

    /** The lines of a text that is already in memory, numbered as if so many stood above it. */
    public Lines(String whole, long linesAbove) {
        name = "";
        text = null;
        lastLine = Long.MAX_VALUE;
        lastNumber = linesAbove;
        buffer = whole.toCharArray();
        filled = buffer.length;
    }

    /** Moves the window on, to the next line alone. False at the end. */
    public boolean next() {
        start = end;
        firstNumber = lastNumber + 1;
        boolean found = extend();
        firstLength = end - start;
        return found;
    }

    /** Adds the next line to the window. False at the end. */
    public boolean extend() {
        lastStart = end;
        if (lastNumber == lastLine) {
            return false;
        }
        while (!passLineEnd()) {
            if (!fill()) {
                break;
            }
        }
        if (end == lastStart) {
            return false;
        }
        if (buffer[end - 1] == '\r' && (end < filled || fill()) && buffer[end] == '\n') {
            end++;
        }
        lastNumber++;
        return true;
    }

    /** Puts back all lines of the window but its first. */
    public void keepFirst() {
        lastStart = start;
        end = start + firstLength;
        lastNumber = firstNumber;
    }

    /** The window's last line. The characters are valid until the window changes. */
    public CharBuffer last() {
        return CharBuffer.wrap(buffer, lastStart, end - lastStart);
    }

    /** The window's last line, as a copy. */
    public String lastText() {
        return new String(buffer, lastStart, end - lastStart);
    }

    /** The whole window. */
    public String text() {
        return new String(buffer, start, end - start);
    }

    /** Whether the window's last line has a line end, which only the input's last line can lack. */
    public boolean isTerminated() {
        return end > start && (buffer[end - 1] == '\n' || buffer[end - 1] == '\r');
    }

    public long firstNumber() {
        return firstNumber;
    }

    public long lastNumber() {
        return lastNumber;
    }

    public Place place() {
        return new Place(name, firstNumber);
    }

    /** False if a pipe has paused after the window. */
    public boolean arrivesSoon() {
        return end < filled || text == null || text.arrivesSoon();
    }

    /** How much lies before the window's end, from 0 to 1. Another thread gets a rough answer. */
    public double fractionRead() {
        double passed = (double) (dropped + end) / Math.max(1, dropped + filled);
        return text == null ? 0 : text.fractionRead() * Math.min(1, passed);
    }

    private boolean passLineEnd() {
        char[] chars = buffer;
        int limit = filled;
        for (int i = end; i < limit; i++) {
            char letter = chars[i];
            if (letter <= '\r' && (letter == '\n' || letter == '\r')) {
                end = i + 1;
                return true;
            }
        }
        end = limit;
        return false;
    }

    private boolean fill() {
        if (text == null) {
            return false;
        }
        if (filled == buffer.length) {
            makeRoom();
        }
        int count = text.read(buffer, filled, buffer.length - filled);
        filled += Math.max(0, count);
        return count > 0;
    }

    private void makeRoom() {
        int kept = filled - start;
        if (kept > Limits.ROW_LENGTH) {
            throw Limits.rowTooLong(place());
        }
        int wanted = Math.min(2 * kept, Limits.ROW_LENGTH + 1);
        char[] roomier = wanted > buffer.length ? new char[wanted] : buffer;
        System.arraycopy(buffer, start, roomier, 0, kept);
        buffer = roomier;
        dropped += start;
        filled = kept;
        lastStart -= start;
        end -= start;
        start = 0;
    }
}
