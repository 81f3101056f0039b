package dev.rowkeep.input.csv.split;

import java.nio.CharBuffer;

/** Rewrites lines that have escapes or padding as RFC 4180, which is all that FastCSV reads. */
final class Standardizer {
    private final Dialect dialect;
    private final StringBuilder out = new StringBuilder();
    private final StringBuilder bareCell = new StringBuilder();
    private State state = State.BEFORE_CELL;

    private enum State {
        BEFORE_CELL,
        BARE,
        QUOTED,
        AFTER_QUOTE
    }

    Standardizer(Dialect dialect) {
        this.dialect = dialect;
    }

    /** A line that ends inside quotes is continued by the next call. */
    CharBuffer rewrite(CharBuffer line) {
        out.setLength(0);
        while (line.hasRemaining()) {
            char letter = line.get();
            if (letter == dialect.escape()
                    && state != State.AFTER_QUOTE
                    && line.hasRemaining()
                    && isEscapable(line.charAt(0))) {
                addText(line.get());
            } else if (state == State.QUOTED) {
                state = letter == dialect.quote() ? State.AFTER_QUOTE : state;
                out.append(letter);
            } else {
                addOutsideQuotes(letter);
            }
        }
        endBareCell();
        return CharBuffer.wrap(out.isEmpty() ? "\n" : out);
    }

    /** Before anything else the escape is itself, as in C:\temp. */
    private boolean isEscapable(char letter) {
        return letter == dialect.quote() || letter == dialect.escape() || letter == dialect.delimiter();
    }

    private void addOutsideQuotes(char letter) {
        if (letter == ' ' && isPadding()) {
            return;
        }
        if (letter == dialect.delimiter() || letter == '\n' || letter == '\r') {
            endBareCell();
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
        if (letter == dialect.quote()) {
            cell.append(letter);
        }
    }

    private void endBareCell() {
        if (state == State.BARE) {
            String cell = dialect.padding() == Dialect.Padding.AROUND
                    ? bareCell.toString().stripTrailing()
                    : bareCell.toString();
            boolean needsQuotes = cell.indexOf(dialect.quote()) >= 0 || cell.indexOf(dialect.delimiter()) >= 0;
            out.append(needsQuotes ? dialect.quote() + cell + dialect.quote() : cell);
            bareCell.setLength(0);
            state = State.BEFORE_CELL;
        }
    }
}
