package dev.rowkeep.input.csv;

import java.nio.CharBuffer;

/** Rewrites lines that have escapes or padding as RFC 4180, which is all that FastCSV reads. */
final class Rfc4180Rewriter {
    /** What a dump has for NULL. It is handed on bare, and the same text as a value is handed on in quotes. */
    static final String NULL = "\\N";

    private static final String DUMP_ESCAPES = "bfnrtv0Z";
    private static final String DUMP_ESCAPED = "\b\f\n\r\t\u000b\0\u001a";

    private final Dialect dialect;
    private final char outQuote;
    private final boolean dump;
    private final StringBuilder out = new StringBuilder();
    private final StringBuilder bareCell = new StringBuilder();
    private State state;

    private enum State {
        BEFORE_CELL,
        BARE,
        QUOTED,
        AFTER_QUOTE
    }

    /** @param inQuotes whether the first line continues a quoted cell */
    Rfc4180Rewriter(Dialect dialect, char outQuote, boolean inQuotes) {
        this.dialect = dialect;
        this.outQuote = outQuote;
        dump = dialect.dump() == Dialect.Dump.ESCAPES;
        state = inQuotes ? State.QUOTED : State.BEFORE_CELL;
    }

    /** A line that ends inside quotes, or in an escaped line end, is continued by the next call. */
    CharBuffer rewrite(CharBuffer line) {
        out.setLength(0);
        if (dump
                && state == State.BEFORE_CELL
                && line.length() <= 4
                && line.toString().strip().equals("\\.")) {
            return CharBuffer.wrap("\n"); // PostgreSQL's mark for the end of the data.
        }
        while (line.hasRemaining()) {
            char letter = line.get();
            if (letter == dialect.escape() && state != State.AFTER_QUOTE && line.hasRemaining()) {
                addEscaped(line);
            } else if (state == State.QUOTED) {
                state = letter == dialect.quote() ? State.AFTER_QUOTE : state;
                out.append(letter);
            } else {
                addOutsideQuotes(letter);
            }
        }
        return CharBuffer.wrap(out);
    }

    /** What is left of a last line that has no line end. */
    CharBuffer finish() {
        out.setLength(0);
        endBareCell();
        return CharBuffer.wrap(out);
    }

    private void addEscaped(CharBuffer line) {
        char next = line.charAt(0);
        int control = dump ? DUMP_ESCAPES.indexOf(next) : -1;
        if (dump && next == 'N' && state == State.BEFORE_CELL) {
            out.append(dialect.escape()).append(line.get());
        } else if (control >= 0) {
            line.get();
            addText(DUMP_ESCAPED.charAt(control));
        } else if (next == dialect.quote()
                || next == dialect.escape()
                || next == dialect.delimiter()
                || (dump && !Character.isLetter(next))) {
            addText(line.get());
        } else {
            addText(dialect.escape()); // Before anything else the escape is itself, as in C:\temp.
        }
    }

    private void addOutsideQuotes(char letter) {
        if (letter == ' ' && isPadding()) {
            return;
        }
        boolean lineEnd = letter == '\n' || letter == '\r';
        if (letter == dialect.delimiter() || lineEnd) {
            endBareCell();
            if (lineEnd
                    && dialect.delimiter() == ' '
                    && isPadding()
                    && !out.isEmpty()
                    && out.charAt(out.length() - 1) == ' ') {
                out.setLength(out.length() - 1); // Aligned columns may end in spaces, which start no further cell.
            }
            out.append(letter);
            state = State.BEFORE_CELL;
        } else if (letter == dialect.quote() && state != State.BARE) {
            out.append(letter);
            state = State.QUOTED;
        } else if (state == State.AFTER_QUOTE) {
            out.append(letter); // An error, which the parser will find.
        } else {
            addText(letter);
        }
    }

    private boolean isPadding() {
        return (state == State.BEFORE_CELL && dialect.padding() != Dialect.Padding.NONE)
                || (state == State.AFTER_QUOTE && dialect.padding() == Dialect.Padding.AROUND);
    }

    private void addText(char letter) {
        if (state != State.QUOTED) {
            state = State.BARE;
        }
        StringBuilder cell = state == State.QUOTED ? out : bareCell;
        cell.append(letter);
        if (letter == outQuote) {
            cell.append(letter);
        }
    }

    private void endBareCell() {
        if (state == State.BARE) {
            String cell = dialect.padding() == Dialect.Padding.AROUND
                    ? bareCell.toString().stripTrailing()
                    : bareCell.toString();
            boolean needsQuotes = cell.indexOf(outQuote) >= 0
                    || cell.indexOf(dialect.delimiter()) >= 0
                    || (dump && (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0 || cell.equals(NULL)));
            out.append(needsQuotes ? outQuote + cell + outQuote : cell);
            bareCell.setLength(0);
            state = State.BEFORE_CELL;
        }
    }
}
