package dev.rowkeep.alter;

import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One statement of a script, without its semicolon.
 *
 * @param script what messages call its script
 * @param line the line on which it starts
 * @param head its first tokens after any WITH clause, which tell what kind it is
 */
record ScriptStatement(String script, long line, String sql, List<Token> head) {
    /** Enough for the longest opening that matters: {@code CREATE TEMP TABLE IF NOT EXISTS temp.name AS}. */
    static final int HEAD_LENGTH = 10;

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

    /**
     * The table or other object that a statement writes, creates, alters or drops.
     *
     * @param schema empty if the name is not qualified
     * @param next the index of the token after the name
     */
    record Target(String schema, String name, int next) {}

    /** The first word in upper case. */
    String verb() {
        return head.get(0).text().toUpperCase(Locale.ROOT);
    }

    Kind kind() {
        return switch (verb()) {
            case "BEGIN" -> Kind.BEGIN;
            case "COMMIT", "END" -> Kind.COMMIT;
            case "ROLLBACK" -> has("TO") ? Kind.ORDINARY : Kind.ROLLBACK;
            case "VACUUM" -> has("INTO") ? Kind.OTHER_FILE : Kind.AFTER_COMMIT;
            case "ATTACH" -> Kind.OTHER_FILE;
            case "PRAGMA" -> AFTER_COMMIT_PRAGMAS.stream().anyMatch(this::isPragma) ? Kind.AFTER_COMMIT : Kind.ORDINARY;
            default -> Kind.ORDINARY;
        };
    }

    /** Whether these words follow each other from the index on. */
    boolean has(int index, String... words) {
        return index + words.length <= head.size()
                && IntStream.range(0, words.length)
                        .allMatch(i -> head.get(index + i).is(words[i]));
    }

    Optional<Target> findTarget() {
        int index = switch (verb()) {
            case "INSERT" -> has(1, "OR") ? 4 : 2;
            case "UPDATE" -> has(1, "OR") ? 3 : 1;
            case "REPLACE", "DELETE", "ALTER" -> 2;
            case "DROP" -> has(2, "IF", "EXISTS") ? 4 : 2;
            case "CREATE" -> {
                int name = createsTemporary() || has(1, "VIRTUAL") || has(1, "UNIQUE") ? 3 : 2;
                yield has(name, "IF", "NOT", "EXISTS") ? name + 3 : name;
            }
            default -> HEAD_LENGTH;
        };
        if (has(index + 1, ".") && index + 2 < head.size()) {
            return Optional.of(new Target(nameAt(index), nameAt(index + 2), index + 3));
        }
        return index < head.size()
                ? Optional.of(new Target(createsTemporary() ? "temp" : "", nameAt(index), index + 1))
                : Optional.empty();
    }

    /** The new name in {@code ALTER TABLE name RENAME TO}. */
    Optional<String> findNewName() {
        return findTarget()
                .filter(target ->
                        has(0, "ALTER") && has(target.next(), "RENAME", "TO") && target.next() + 2 < head.size())
                .map(target -> nameAt(target.next() + 2));
    }

    boolean writesRows() {
        return has(0, "INSERT") || has(0, "REPLACE") || has(0, "UPDATE") || has(0, "DELETE");
    }

    boolean replaces() {
        return has(0, "REPLACE") || has(1, "OR", "REPLACE");
    }

    /** Whether it is like {@code INSERT INTO words (words) VALUES ('rebuild')}, which adds no row to a virtual table. */
    boolean insertsIntoOwnName() {
        return has(0, "INSERT")
                && findTarget()
                        .filter(target -> has(target.next(), "(") && target.next() + 1 < head.size())
                        .filter(target -> Sql.sameName(nameAt(target.next() + 1), target.name()))
                        .isPresent();
    }

    /** The value that a pragma such as {@code foreign_keys = OFF} sets. */
    Optional<Boolean> findSwitch() {
        int equals = has(2, ".") ? 4 : 2;
        return has(0, "PRAGMA") && equals + 1 < head.size()
                ? Optional.of(nameAt(equals + 1).matches("(?i)on|yes|true|0*[1-9]\\d*"))
                : Optional.empty();
    }

    /** The start of a message about it. A statement on the command line has no place. */
    String prefix() {
        return script.isEmpty() ? "" : place() + ": ";
    }

    boolean createsTemporary() {
        return has(0, "CREATE", "TEMP") || has(0, "CREATE", "TEMPORARY");
    }

    String nameAt(int index) {
        return head.get(index).unquoted();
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
        return script + ", line " + line;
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
