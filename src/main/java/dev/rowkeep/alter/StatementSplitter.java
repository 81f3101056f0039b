package dev.rowkeep.alter;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.syntax.StatementEnd;
import dev.rowkeep.sqlite.syntax.Token;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Cuts a script into statements, each with its line. It holds little more than one statement at a time. */
final class StatementSplitter {
    private static final int LEAST_READ = 1 << 16;
    private static final int LONGEST_STATEMENT = 64_000_000;
    private static final List<String> VERBS_AFTER_WITH =
            List.of("SELECT", "VALUES", "INSERT", "REPLACE", "UPDATE", "DELETE");

    private final String script;
    private final Reader reader;
    private String text = "";
    private Iterator<Token> tokens = Collections.emptyIterator();
    private boolean isAllRead;

    /** Where the text goes on after the last whole statement. */
    private int rest;

    private long line = 1;
    private int counted;

    /** @param script what messages call it */
    StatementSplitter(String script, Reader reader) {
        this.script = script;
        this.reader = reader;
    }

    Optional<ScriptStatement> findNext() {
        while (tokens.hasNext() || !isAllRead) {
            Token first = tokens.hasNext() ? tokens.next() : null;
            if (first != null && first.is(";")) {
                rest = first.end();
                continue;
            }
            Optional<ScriptStatement> whole = first == null ? Optional.empty() : findWhole(first);
            if (whole.isPresent()) {
                return whole;
            }
            readMore();
        }
        return Optional.empty();
    }

    /** Empty if the statement may go on past the text that has been read. */
    private Optional<ScriptStatement> findWhole(Token first) {
        List<Token> head = new ArrayList<>(List.of(first));
        StatementEnd end = new StatementEnd(first);
        Token last = first;
        boolean isWhole = isAllRead;
        while (tokens.hasNext()) {
            Token token = tokens.next();
            if (end.isAt(token)) {
                rest = token.end();
                isWhole = true;
                break;
            }
            // A WITH clause ends in a parenthesis, which tells the verb from a table that is named "replace".
            if (last.is(")")
                    && token.depth() == first.depth()
                    && head.get(0).is("WITH")
                    && VERBS_AFTER_WITH.stream().anyMatch(token::is)) {
                head.clear();
            }
            if (head.size() < ScriptStatement.HEAD_LENGTH) {
                head.add(token);
            }
            last = token;
        }
        return isWhole
                ? Optional.of(new ScriptStatement(
                        script, lineAt(first.start()), text.substring(first.start(), last.end()), head))
                : Optional.empty();
    }

    /** Drops the whole statements and at least doubles the rest, so that a long one is split only a few times over. */
    private void readMore() {
        lineAt(rest);
        int kept = text.length() - rest;
        if (kept > LONGEST_STATEMENT) {
            throw Failure.input(
                    script + ", line " + line + ": a statement is longer than " + Counts.number(LONGEST_STATEMENT)
                            + " characters",
                    "Look for a quote that is not closed, or split the statement.");
        }
        text = text.substring(rest) + read(Math.min(Math.max(LEAST_READ, kept), LONGEST_STATEMENT + 1 - kept));
        rest = 0;
        counted = 0;
        // SQLite stops reading at a NUL, which could cut the WHERE off a DELETE.
        int nul = text.indexOf('\0', kept);
        if (nul >= 0) {
            throw Failure.input(
                    script + ", line " + lineAt(nul) + ": a NUL character", "Save the script as UTF-8 text.");
        }
        tokens = Token.stream(text).iterator();
    }

    private String read(int wanted) {
        char[] characters = new char[wanted];
        int length = 0;
        try {
            while (length < wanted && !isAllRead) {
                int count = reader.read(characters, length, wanted - length);
                isAllRead = count < 0;
                length += Math.max(0, count);
            }
        } catch (IOException error) {
            throw new UncheckedIOException(error); // A text source reports its own errors as failures.
        }
        return new String(characters, 0, length);
    }

    private long lineAt(int index) {
        for (; counted < index; counted++) {
            line += text.charAt(counted) == '\n' ? 1 : 0;
        }
        return line;
    }
}
