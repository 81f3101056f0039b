package dev.rowkeep.sqlite;

import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlite.Collation;

/**
 * Stand-ins for the collations that a schema names and only its app has.
 *
 * <p>Without a collation SQLite refuses to open an index that uses it, even to count or scan a WITHOUT ROWID table.
 * A stand-in allows that, but never decides anything. A query fails as soon as it compares two texts under one, and a
 * write that would use one in any way is refused before it runs.
 */
final class MissingCollations {
    /** The driver holds each compared text until the statement returns, so a long sort is stopped. */
    private static final int COMPARISONS_BEFORE_INTERRUPT = 10_000;

    private static final int TEMP_SCHEMA = 1;

    /** SQLite carries out some pragmas while it explains them, so they are never explained. */
    private static final Set<String> NEVER_WRITING = Set.of("select", "explain", "pragma");

    private final Database database;
    private final List<String> missing = new ArrayList<>();
    private boolean enabled;
    private @Nullable String used;
    private int comparisons;

    MissingCollations(Database database) {
        this.database = database;
    }

    boolean isEnabled() {
        return enabled;
    }

    void standIn(String schema) {
        enabled = true;
        String definitions =
                "SELECT sql FROM " + Sql.quote(schema) + ".sqlite_master WHERE sql GLOB '*[Ll][Ll][Aa][Tt][Ee]*'";
        Set<String> names = new HashSet<>();
        for (String sql : database.texts(definitions)) {
            List<Token> tokens = Token.split(sql);
            for (int i = 1; i < tokens.size(); i++) {
                if (tokens.get(i - 1).is("COLLATE")) {
                    names.add(tokens.get(i).unquoted());
                }
            }
        }
        for (String name : names) {
            if (!database.canPrepare("SELECT 'a' < 'b' COLLATE " + Sql.quote(name))) {
                create(name);
                missing.add(name);
            }
        }
    }

    boolean includes(String name) {
        return missing.stream().anyMatch(each -> Sql.sameName(each, name));
    }

    /** Fails if the statement writes to the database and its program, triggers included, names a stand-in. */
    void requireHarmless(String sql) {
        if (missing.isEmpty()
                || Token.stream(sql).limit(1).anyMatch(first -> NEVER_WRITING.contains(Sql.fold(first.text())))) {
            return;
        }
        boolean writes = false;
        String named = null;
        try (Statement explain = database.prepare("EXPLAIN " + sql);
                Cursor step = explain.queryWithoutValues()) {
            while (step.next()) {
                String opcode = step.text(1);
                writes |= opcode.equals("Transaction") && step.integer(2) != TEMP_SCHEMA && step.isTrue(3);
                // An index is shown as k(2,-name,B), and the collation of a comparison as name-8, cut to 18 letters.
                String operand = Sql.fold(step.text(5));
                for (String name : missing) {
                    String start = Sql.fold(name.substring(0, Math.min(name.length(), 18)));
                    if ((operand.startsWith("k(") && operand.contains(start)) || operand.startsWith(start + "-")) {
                        named = name;
                    }
                }
            }
        }
        if (writes && named != null) {
            throw database.explain(SqliteFailure.missingCollation(database.name(), named));
        }
    }

    /** Fails if the step that has just been taken compared under a stand-in. */
    void requireUnused() {
        if (used != null) {
            throw database.explain(takeFailure().orElseThrow());
        }
    }

    Optional<SqliteFailure> takeFailure() {
        Optional<String> name = Optional.ofNullable(used);
        used = null;
        comparisons = 0;
        return name.map(collation -> SqliteFailure.missingCollation(database.name(), collation));
    }

    private void create(String name) {
        database.callDriver(connection -> Collation.create(connection, name, new Collation() {
            @Override
            protected int xCompare(String first, String second) {
                used = name;
                if (++comparisons == COMPARISONS_BEFORE_INTERRUPT) {
                    database.interrupt();
                }
                return 0;
            }
        }));
    }
}
