package dev.rowkeep.alter;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.text.TextReader;
import dev.rowkeep.input.text.TextSource;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import dev.rowkeep.write.WriteRun;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One SQL script as the work of a {@link WriteRun}, or as a part of it.
 *
 * <p>SQLite cannot turn foreign keys off inside a transaction. A script that asks for that at its start gets it
 * before the run begins. One that asks later has them deferred instead, and is refused where an action would fire.
 */
public final class ScriptRun {
    public record Report(long statements, List<TableCounts> tables) {}

    /** A comment near the start of what {@code export} writes. */
    private static final String DUMP_MARK = "-- rowkeep dump";

    private static final Pattern DUMP_LOCALE = Pattern.compile(DUMP_MARK + ".*, Android locale ([\\w-]+)");
    private static final int DUMP_MARK_REACH = 200;

    private final TextSource source;
    private final WriteRun run;
    private final Database database;
    private final UserSql sql;
    private final ScriptRunner runner;
    private final boolean checksForeignKeys;
    private @Nullable OrphanCheck orphans;
    private @Nullable ScriptStatement lateSwitch;
    private boolean hasPassedOverRows;
    private boolean editsSchema;

    private ScriptRun(WriteRun run, TextSource source, boolean checksForeignKeys) {
        this.source = source;
        this.run = run;
        this.checksForeignKeys = checksForeignKeys;
        database = run.database();
        sql = new UserSql(run);
        runner = new ScriptRunner(database, run.notices(), this::execute);
    }

    /** Runs the script as a run's only work, and commits it. */
    public static Report runAndCommit(Database database, Supplier<WriteRun> begin, TextSource source) {
        boolean checksForeignKeys = database.enforcesForeignKeys();
        StatementSplitter statements = split(source);
        Stream.generate(statements::findNext)
                .takeWhile(next -> next.filter(first -> first.has(0, "PRAGMA") || first.has(0, "BEGIN"))
                        .isPresent())
                .map(Optional::orElseThrow)
                .filter(first ->
                        (first.isPragma("foreign_keys") && first.findSwitch().equals(Optional.of(false)))
                                || first.isPragma("encoding"))
                .forEach(setting -> ScriptRunner.explainingFailure(setting, () -> database.execute(setting.sql())));
        try (WriteRun run = begin.get()) {
            Report report = new ScriptRun(run, source, checksForeignKeys).run();
            run.commit();
            return report;
        }
    }

    /** The locale in which a dump's indexes must be built. A new database cannot tell it before they are filled. */
    public static Optional<String> findAndroidLocale(TextSource source) {
        return DUMP_LOCALE.matcher(readStart(source)).results().findFirst().map(locale -> locale.group(1));
    }

    /** Runs the script inside an open run, which the caller commits. */
    public static Report runIn(WriteRun run, TextSource source) {
        return new ScriptRun(run, source, run.database().enforcesForeignKeys()).run();
    }

    /** Whether the script names the table, or a view that is built on it. */
    public static boolean mayRead(Database database, TextSource source, String table) {
        Set<String> names = new HashSet<>(Set.of(Sql.fold(table)));
        List<Schema.Entry> views = Schema.readForUpsert(database).entries().stream()
                .filter(entry -> entry.type() == Table.Type.VIEW)
                .toList();
        for (int known = 0; known < names.size(); ) {
            known = names.size();
            views.stream()
                    .filter(view -> namesAny(view.sql(), names))
                    .forEach(view -> names.add(Sql.fold(view.name())));
        }
        return Stream.generate(split(source)::findNext)
                .takeWhile(Optional::isPresent)
                .anyMatch(statement -> namesAny(statement.orElseThrow().sql(), names));
    }

    private static boolean namesAny(String sql, Set<String> foldedNames) {
        return Token.stream(sql).anyMatch(token -> foldedNames.contains(Sql.fold(token.unquoted())));
    }

    private Report run() {
        String start = readStart(source);
        if (start.isEmpty()) {
            throw source.empty();
        }
        source.announce(List.of());
        sql.prepareUndo(split(source));
        sql.checkDeferredKeys();
        if (checksForeignKeys && !database.enforcesForeignKeys()) {
            orphans = new OrphanCheck(database, key -> true);
        }
        long statements = runner.run(split(source), begin -> {
            throw Failure.input(
                    begin.place() + ": this BEGIN has no COMMIT, so the script may be cut off",
                    "Nothing was changed. If the script is whole, end it with COMMIT.");
        });
        if (editsSchema) {
            database.execute(
                    "PRAGMA writable_schema = RESET"); // A dump registers virtual tables without SQLite noticing.
        }
        // A dump of a database with faults is no worse than that database.
        boolean isCopy = runner.wasEmpty() && start.contains(DUMP_MARK);
        runner.checkDroppedTables(checksForeignKeys);
        if (orphans != null && isCopy) {
            orphans.warnOfAll(run.notices());
        } else if (orphans != null) {
            orphans.verify(source.name(), Migration.ORPHAN_ADVICE, run.notices());
        }
        database.execute("PRAGMA defer_foreign_keys = OFF");
        run.afterCommit(() -> runner.runPostponed(run.isDryRun()));
        return new Report(statements, sql.finish(source.name()));
    }

    private void execute(ScriptStatement statement) {
        Optional<Boolean> value = statement.findSwitch();
        if (value.isPresent() && statement.isPragma("foreign_keys") && database.enforcesForeignKeys()) {
            lateSwitch = value.get() ? null : statement;
        }
        if (lateSwitch != null || (value.orElse(false) && statement.isPragma("defer_foreign_keys"))) {
            deferForeignKeys();
        }
        if (lateSwitch != null) {
            refuseActions(statement, lateSwitch);
        }
        if (statement.has(0, "SELECT") && !hasPassedOverRows) {
            hasPassedOverRows = true;
            run.notices().note(statement.place() + ": a script's results are not printed; `rowkeep query` prints one");
        }
        sql.run(statement, () -> database.execute(statement.sql()));
        editsSchema |= statement.isPragma("writable_schema");
    }

    private void deferForeignKeys() {
        if (database.enforcesForeignKeys() && database.integer("PRAGMA defer_foreign_keys") == 0) {
            orphans = orphans == null ? new OrphanCheck(database, key -> true) : orphans;
            database.execute("PRAGMA defer_foreign_keys = ON");
        }
    }

    private void refuseActions(ScriptStatement statement, ScriptStatement off) {
        boolean deletes = statement.has(0, "DELETE") || statement.has(0, "DROP", "TABLE") || statement.replaces();
        if (!deletes && !statement.has(0, "UPDATE")) {
            return;
        }
        String table = statement.findTarget().map(ScriptStatement.Target::name).orElse("");
        for (ForeignKey key : Schema.read(database).foreignKeys()) {
            if (key.refersTo(table) && (deletes ? key.onDelete() : key.onUpdate()).changesChildren()) {
                throw Failure.conflict(
                        statement.place() + ": a foreign key action could change " + key.child() + ", although line "
                                + off.line() + " turns foreign keys off",
                        "Nothing was changed. SQLite cannot turn them off inside a transaction. Put that PRAGMA first in the script, and run it with `rowkeep exec`.");
            }
        }
    }

    private static String readStart(TextSource source) {
        TextReader text = source.read();
        char[] start = new char[DUMP_MARK_REACH];
        int length = 0;
        for (int count = 0; count >= 0 && length < start.length; length += Math.max(0, count)) {
            count = text.read(start, length, start.length - length);
        }
        return new String(start, 0, length);
    }

    private static StatementSplitter split(TextSource source) {
        return new StatementSplitter(source.name(), source.read());
    }
}
