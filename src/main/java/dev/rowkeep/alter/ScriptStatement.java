package dev.rowkeep.alter;

import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;
import java.util.Locale;

/**
 * One statement of a script, without its semicolon.
 *
 * @param line the line on which it starts
 * @param head its first tokens, which tell what kind it is
 */
record ScriptStatement(Script script, long line, String sql, List<Token> head) {
    /** Enough for the longest opening that matters: {@code ROLLBACK TRANSACTION name TO}, {@code VACUUM main INTO}. */
    static final int HEAD_LENGTH = 5;

    private static final int EXCERPT_LENGTH = 70;

    /** The pragmas that fail or do nothing inside a transaction, or that could take away its journal. */
    private static final List<String> AFTER_COMMIT_PRAGMAS =
            List.of("journal_mode", "wal_checkpoint", "page_size", "auto_vacuum", "synchronous", "temp_store");

    enum Kind {
        BEGIN,
        COMMIT,
        ROLLBACK,
        /** A statement that works only outside a transaction, such as VACUUM. */
        AFTER_COMMIT,
        /** A statement such as ATTACH, which reaches a file that no rollback would restore or remove. */
        OTHER_FILE,
        ORDINARY
    }

    Kind kind() {
        return switch (head.get(0).text().toUpperCase(Locale.ROOT)) {
            case "BEGIN" -> Kind.BEGIN;
            case "COMMIT", "END" -> Kind.COMMIT;
            case "ROLLBACK" -> has("TO") ? Kind.ORDINARY : Kind.ROLLBACK;
            case "VACUUM" -> has("INTO") ? Kind.OTHER_FILE : Kind.AFTER_COMMIT;
            case "ATTACH" -> Kind.OTHER_FILE;
            default -> AFTER_COMMIT_PRAGMAS.stream().anyMatch(this::isPragma) ? Kind.AFTER_COMMIT : Kind.ORDINARY;
        };
    }

    boolean isPragma(String name) {
        int index = head.size() > 2 && head.get(2).is(".") ? 3 : 1;
        return head.get(0).is("PRAGMA")
                && index < head.size()
                && Sql.sameName(head.get(index).unquoted(), name);
    }

    boolean hasParameter() {
        return Token.stream(sql).anyMatch(token -> "?:@$".indexOf(token.text().charAt(0)) >= 0);
    }

    /** "0002-tags.up.sql, line 7" */
    String place() {
        return script.name() + ", line " + line;
    }

    String excerpt() {
        String first = sql.lines().findFirst().orElse("").strip();
        String shown = first.substring(0, Math.min(first.length(), EXCERPT_LENGTH));
        return shown.equals(sql) ? shown : shown + " ...";
    }

    private boolean has(String keyword) {
        return head.stream().anyMatch(token -> token.is(keyword));
    }
}
