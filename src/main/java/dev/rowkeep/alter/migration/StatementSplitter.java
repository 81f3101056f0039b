package dev.rowkeep.alter.migration;

import dev.rowkeep.sqlite.Token;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Cuts a script into statements by the rule of https://sqlite.org/c3ref/complete.html. */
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
        Token beforeLast = first;
        Token last = first;
        while (tokens.hasNext()) {
            Token token = tokens.next();
            // Only "; END ;" closes a trigger, since a CASE in its body has an END too.
            if (token.is(";") && (!opensTrigger(head) || (beforeLast.is(";") && last.is("END")))) {
                break;
            }
            if (head.size() < ScriptStatement.HEAD_LENGTH) {
                head.add(token);
            }
            beforeLast = last;
            last = token;
        }
        return new ScriptStatement(script, lineOf(first), text.substring(first.start(), last.end()), head);
    }

    private static boolean opensTrigger(List<Token> head) {
        int index = head.size() > 1 && (head.get(1).is("TEMP") || head.get(1).is("TEMPORARY")) ? 2 : 1;
        return head.get(0).is("CREATE")
                && index < head.size()
                && head.get(index).is("TRIGGER");
    }

    private long lineOf(Token token) {
        for (; counted < token.start(); counted++) {
            line += text.charAt(counted) == '\n' ? 1 : 0;
        }
        return line;
    }
}
