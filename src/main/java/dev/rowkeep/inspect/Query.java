package dev.rowkeep.inspect;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.TextFunctions;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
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
        this.values = bind(statement, parameters);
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

    public String sql() {
        return statement.sql();
    }

    /** False for a read, and for what SQLite runs only outside a transaction. */
    public boolean needsTransaction() {
        return mode != Mode.READ && statement.effect() != UserStatement.Effect.WRITES_OUTSIDE_TRANSACTION;
    }

    /** Passes the result to the sink. A statement that has none returns what it changed. */
    public Optional<Change> run(Database database, RowSink sink, Notices notices) {
        return run(database, sink, notices, execution -> {
            notices.refuseIfStrict();
            execution.run();
        });
    }

    /** @param transaction runs the statement that it is given, and commits. The sink's result ends only afterwards */
    public Optional<Change> run(Database database, RowSink sink, Notices notices, Consumer<Runnable> transaction) {
        TextFunctions.register(database);
        if (statement.startsWith("REINDEX")) {
            AndroidSqlite.of(database).allowRebuild();
        }
        if (statement.startsWith("VACUUM") && statement.tokens().stream().noneMatch(token -> token.is("INTO"))) {
            VacuumCheck.warn(database, notices);
        }
        try {
            AtomicReference<Change> change = new AtomicReference<>();
            transaction.accept(() -> execute(database, sink).ifPresent(change::set));
            if (change.get() == null) {
                sink.end();
                if (mode == Mode.DRY_RUN) {
                    notices.note("this was a dry run, and nothing was written");
                }
            }
            return Optional.ofNullable(change.get());
        } catch (SqliteFailure failure) {
            throw explain(failure);
        }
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

    /** The values of {@code --param}, in the order of their first use. See https://sqlite.org/lang_expr.html#varparam. */
    private static Value[] bind(UserStatement statement, Map<String, String> typed) {
        Map<String, String> given = new LinkedHashMap<>();
        typed.forEach((name, value) -> given.put(name.replaceFirst("^[:@$]", ""), value));
        List<String> used = parameters(statement.tokens()).stream()
                .map(parameter -> parameter.substring(1))
                .toList();
        for (String name : given.keySet()) {
            if (!used.contains(name)) {
                throw Failure.usage("the SQL has no parameter :" + name, Suggestions.advise(name, used, "parameters"));
            }
        }
        return used.stream().map(name -> value(name, given)).toArray(Value[]::new);
    }

    private static Set<String> parameters(List<Token> tokens) {
        Set<String> parameters = new LinkedHashSet<>();
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.is("?")) {
                throw Failure.usage("the SQL has a ? parameter", "Write :name there, and pass --param name=VALUE.");
            }
            if (token.text().startsWith("$")) {
                parameters.add(token.text());
            } else if (opensName(tokens, i)) {
                parameters.add(token.text() + tokens.get(++i).text());
            }
        }
        return parameters;
    }

    /** Another database's cast, a::text, is left for SQLite to refuse. */
    private static boolean opensName(List<Token> tokens, int index) {
        Token sign = tokens.get(index);
        return (sign.is(":") || sign.is("@"))
                && index > 0
                && !tokens.get(index - 1).is(":")
                && index + 1 < tokens.size()
                && tokens.get(index + 1).type() == Token.Type.WORD
                && tokens.get(index + 1).start() == sign.end();
    }

    /** Binds a number only if it prints back as typed, so that 007 and 1.50 still match text. */
    private static Value value(String name, Map<String, String> given) {
        String text = given.get(name);
        if (text == null) {
            throw Failure.usage(
                    "the parameter :" + name + " has no value",
                    "Add " + ShellCommand.option("--param", name + "=VALUE") + ".");
        }
        return Affinity.findNumber(text)
                .filter(number -> number.literal().equals(text))
                .orElse(Value.of(text));
    }
}
