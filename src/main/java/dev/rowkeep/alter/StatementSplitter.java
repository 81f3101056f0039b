package dev.rowkeep.alter;

import dev.rowkeep.sqlite.syntax.StatementEnd;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Cuts a script into statements, each with its line. */
final class StatementSplitter {
    private final Script script;
    private final String text;
    private final Iterator<Token> tokens;
    private long line = 1;
    private int counted;

    StatementSplitter(Script script) {
        this.script = script;
        this.text = script.read();
        this.tokens = Token.stream(text).iterator();
    }

    Optional<ScriptStatement> findNext() {
        while (tokens.hasNext()) {
            Token first = tokens.next();
            if (!first.is(";")) {
                return Optional.of(read(first));
            }
        }
        return Optional.empty();
    }

    private ScriptStatement read(Token first) {
        List<Token> head = new ArrayList<>(List.of(first));
        StatementEnd end = new StatementEnd(first);
        Token last = first;
        while (tokens.hasNext()) {
            Token token = tokens.next();
            if (end.isAt(token)) {
                break;
            }
            if (head.size() < ScriptStatement.HEAD_LENGTH) {
                head.add(token);
            }
            last = token;
        }
        return new ScriptStatement(script, lineOf(first), text.substring(first.start(), last.end()), head);
    }

    private long lineOf(Token token) {
        for (; counted < token.start(); counted++) {
            line += text.charAt(counted) == '\n' ? 1 : 0;
        }
        return line;
    }
}
