package dev.rowkeep.inspect.query;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.inspect.VacuumCheck;
import dev.rowkeep.room.RoomWarning;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.TextFunctions;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** A user's statement with its values, checked and ready to run. */
public final class Query {
    public enum Mode {
        READ,
        WRITE,
        /** Write, then roll back. */
        DRY_RUN
    }

    /**
     * What a statement without result columns did.
     *
     * @param rows how many rows it changed, not counting its triggers' work; empty if it is not about rows
     */
    public record Change(OptionalLong rows, boolean committed) {}

    private final UserStatement statement;
    private final Value[] values;
    private final Mode mode;

    public Query(String sql, Map<String, String> parameters, Mode mode) {
        this.statement = UserStatement.parse(sql);
        this.values = ParameterBinder.of(statement, parameters);
        this.mode = mode;
        if (mode == Mode.READ && statement.effect() != UserStatement.Effect.READS) {
            throw needsWrite();
        }
        if (mode == Mode.DRY_RUN && statement.effect() == UserStatement.Effect.WRITES_OUTSIDE_TRANSACTION) {
            throw Failure.usage("--dry-run cannot undo VACUUM or a pragma", "Try it on a copy of the database.");
        }
    }

    /** A statement for a command that only takes rows, and has no way to write. */
    public static Query ofRows(String sql, Map<String, String> parameters) {
        UserStatement statement = UserStatement.parse(sql);
        if (statement.effect() != UserStatement.Effect.READS
                || Stream.of("SELECT", "WITH", "VALUES").noneMatch(statement::startsWith)) {
            throw Failure.usage("--query must be a SELECT", "To change the database, use `rowkeep query --write`.");
        }
        return new Query(sql, parameters, Mode.READ);
    }

    /** Passes the result to the sink. A statement that has none returns what it changed. */
    public Optional<Change> run(Database database, RowSink sink, Notices notices) {
        TextFunctions.register(database);
        if (statement.startsWith("REINDEX")) {
            AndroidSqlite.of(database).allowRebuild();
        }
        if (statement.startsWith("VACUUM") && statement.tokens().stream().noneMatch(token -> token.is("INTO"))) {
            VacuumCheck.warn(database, notices);
        }
        try {
            Optional<Change> change =
                    mode == Mode.READ || statement.effect() == UserStatement.Effect.WRITES_OUTSIDE_TRANSACTION
                            ? execute(database, sink)
                            : executeInTransaction(database, sink, notices);
            if (change.isEmpty()) {
                sink.end();
                if (mode == Mode.DRY_RUN) {
                    notices.note("this was a dry run, and nothing was written");
                }
            }
            return change;
        } catch (SqliteFailure failure) {
            throw explain(failure);
        }
    }

    private Optional<Change> executeInTransaction(Database database, RowSink sink, Notices notices) {
        try (Transaction transaction = Transaction.begin(database, Transaction.Lock.IMMEDIATE)) {
            long orphans = mode == Mode.DRY_RUN ? deferredOrphans(database) : 0;
            RoomWarning room = new RoomWarning(database);
            Optional<Change> change = execute(database, sink);
            room.warnIfChanged("this statement", notices);
            if (mode == Mode.WRITE) {
                transaction.commit();
            } else if (deferredOrphans(database) > orphans) {
                throw Failure.conflict(
                        "the statement would leave rows without a parent",
                        "A deferred foreign key would refuse the commit.");
            }
            return change;
        }
    }

    /** Counts violations of deferred foreign keys. SQLite reports them at COMMIT, which a dry run never reaches. */
    private static long deferredOrphans(Database database) {
        if (!database.enforcesForeignKeys()) {
            return 0;
        }
        return Schema.read(database).foreignKeys().stream()
                .filter(ForeignKey::deferred)
                .mapToLong(key -> database.integer(
                        "SELECT count(*) FROM pragma_foreign_key_check(?, 'main') WHERE fkid = ?",
                        Value.of(key.child()),
                        Value.of(key.id())))
                .sum();
    }

    private Optional<Change> execute(Database database, RowSink sink) {
        try (Statement prepared = database.prepare(AndroidSqlite.of(database).withSortKeys(statement.sql(), values))) {
            // ALTER TABLE reports a column when it checks its own work, but has no result.
            if (prepared.columnNames().isEmpty() || statement.startsWith("ALTER")) {
                long rows = prepared.update(values);
                return Optional.of(new Change(
                        statement.changesRows() ? OptionalLong.of(rows) : OptionalLong.empty(), mode == Mode.WRITE));
            }
            try (Cursor rows = prepared.query(values)) {
                sink.takeAll(rows);
            }
            return Optional.empty();
        }
    }

    private Failure explain(SqliteFailure failure) {
        if (failure.code() == SqliteFailure.Code.READ_ONLY && mode == Mode.READ) {
            return needsWrite().causedBy(failure);
        }
        if (failure.kind() == Failure.Kind.CONFLICT && statement.startsWith("ALTER")) {
            return Failure.conflict(
                            "stored rows break the new definition: " + failure.detail(),
                            "Correct those rows first. Nothing was changed.")
                    .causedBy(failure);
        }
        boolean asksForMissing = failure.code() == SqliteFailure.Code.UNSUPPORTED
                && statement.tokens().stream()
                        .anyMatch(token -> failure.detail().endsWith(": " + token.unquoted()));
        return asksForMissing
                ? Failure.usage(failure.getMessage(), "Check its name.").causedBy(failure)
                : failure;
    }

    private static Failure needsWrite() {
        return Failure.usage(
                "this statement would write, and query only reads unless asked",
                "Add --write. With --dry-run as well, it shows what would change.");
    }
}
