package dev.rowkeep.input.csv;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.input.text.Lines;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives a parser no more than a line at a time, so that the window of lines always is the record being parsed. */
final class LineAtATimeReader extends Reader {
    private final Lines lines;
    private final char parserQuote;
    private @Nullable Supplier<Dialect> atFirstBackslash;
    private Dialect dialect;
    private @Nullable Rfc4180Rewriter rewriter;
    private CharBuffer unread = CharBuffer.allocate(0);
    private boolean ended;
    private boolean refused;

    /** A quote that is open at the start of any line up to this one is known to end in an error there. */
    private long brokenLine;

    LineAtATimeReader(Lines lines, Dialect dialect, @Nullable Supplier<Dialect> atFirstBackslash) {
        this.lines = lines;
        this.dialect = dialect;
        this.atFirstBackslash = atFirstBackslash;
        parserQuote = dialect.quote();
        rewriter = newRewriter(false);
    }

    Dialect dialect() {
        return dialect;
    }

    /** The quote in the lines that are handed on. It stays the same if the dialect changes. */
    char parserQuote() {
        return parserQuote;
    }

    /** Makes the window's line the start of the parser's next record. */
    void startRecord() {
        ended = false;
        refused = false;
        unread = rewritten();
    }

    /** Whether the line has no quote, and nothing else that the dialect would change, so that it needs no parser. */
    boolean isPlain(String line) {
        if (atFirstBackslash != null && line.indexOf('\\') >= 0) {
            decideEscapes(false);
        }
        return rewriter == null && line.indexOf(parserQuote) < 0;
    }

    /** Goes back to the line after a broken record's first. No record may span those lines again, which would take quadratic time. */
    void resumeAfterFirstLine() {
        brokenLine = Math.max(brokenLine, lines.lastNumber());
        lines.keepFirst();
        unread = CharBuffer.allocate(0);
        rewriter = newRewriter(false);
    }

    boolean hasEnded() {
        return ended;
    }

    /** Whether a record was ended early, since it was about to span the lines of a broken one. */
    boolean hasRefused() {
        return refused;
    }

    @Override
    public int read(char[] into, int offset, int length) {
        while (!unread.hasRemaining()) {
            if (!advance()) {
                return -1;
            }
        }
        int count = Math.min(length, unread.remaining());
        unread.get(into, offset, count);
        return count;
    }

    @Override
    public void close() {
        // The source owns the file.
    }

    /** The parser asks for more only inside a record. */
    private boolean advance() {
        refused = lines.lastNumber() < brokenLine;
        ended = !refused && !lines.extend();
        if (refused || ended) {
            unread = ended && rewriter != null ? rewriter.finish() : unread;
            return unread.hasRemaining();
        }
        if (atFirstBackslash != null && lines.last().toString().indexOf('\\') >= 0) {
            decideEscapes(true);
        }
        unread = rewritten();
        return true;
    }

    private CharBuffer rewritten() {
        return rewriter == null ? lines.last() : rewriter.rewrite(lines.last());
    }

    private void decideEscapes(boolean inQuotes) {
        Dialect found = requireNonNull(atFirstBackslash).get();
        atFirstBackslash = null;
        dialect = inQuotes ? found.withQuote(parserQuote) : found;
        rewriter = newRewriter(inQuotes);
    }

    private @Nullable Rfc4180Rewriter newRewriter(boolean inQuotes) {
        return dialect.isStandard() && dialect.quote() == parserQuote
                ? null
                : new Rfc4180Rewriter(dialect, parserQuote, inQuotes);
    }
}
