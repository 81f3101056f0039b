package dev.rowkeep.sqlite;

import dev.rowkeep.sqlite.syntax.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlite.core.CoreStatement;
import org.sqlite.core.DB;

/**
 * A prepared statement. It drives SQLite through the layer below JDBC, which spares a result set and a copy of the
 * column names on every run.
 */
public final class Statement implements AutoCloseable {
    private final Database database;
    private final DB driver;
    private final String sql;

    /** The parameters, counted from 0, that this statement casts from a blob to text. */
    private final BitSet casts;

    private @Nullable Statement casting;
    private @Nullable Program program;
    private CoreStatement prepared;
    private long pointer;
    private boolean closed;

    Statement(Database database, String sql) {
        this(database, sql, new BitSet(0));
    }

    private Statement(Database database, String sql, BitSet casts) {
        this.casts = casts;
        this.database = database;
        this.driver = database.connection().getDatabase();
        this.sql = sql;
        prepare();
        database.missingCollations().requireHarmless(sql);
    }

    /** Runs the statement to its end. */
    public void execute(Value... values) {
        Statement statement = statementFor(values);
        if (statement.start(values)) {
            try (Cursor rest = new Cursor(statement, true)) {
                rest.drain();
            }
        }
    }

    /** Runs an INSERT, UPDATE or DELETE, and returns how many rows it changed, not counting its triggers' work. */
    public long update(Value... values) {
        execute(values);
        try {
            return driver.changes();
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    /** Starts reading. Close the cursor before running the statement again. */
    public Cursor query(Value... values) {
        Statement statement = statementFor(values);
        return new Cursor(statement, statement.start(values));
    }

    /** What SQLite has compiled the statement to. The first call runs EXPLAIN. */
    public Program program() {
        if (program == null) {
            try (Statement explain = database.prepare("EXPLAIN " + sql);
                    Cursor instructions = explain.queryWithoutValues()) {
                program = new Program(instructions);
            }
        }
        return program;
    }

    /** For EXPLAIN, whose parameters need no values. */
    Cursor queryWithoutValues() {
        return new Cursor(this, step(null));
    }

    public <T> List<T> list(Function<Cursor, T> reader, Value... values) {
        try (Cursor cursor = query(values)) {
            List<T> rows = new ArrayList<>();
            while (cursor.next()) {
                rows.add(reader.apply(cursor));
            }
            return rows;
        }
    }

    public <T> Optional<T> findFirst(Function<Cursor, T> reader, Value... values) {
        try (Cursor cursor = query(values)) {
            return cursor.next() ? Optional.of(reader.apply(cursor)) : Optional.empty();
        }
    }

    /** The first column of the first row, which must exist. */
    public Value value(Value... values) {
        return findFirst(row -> row.value(0), values).orElseThrow();
    }

    /** Like {@link #value}, as an integer. */
    public long integer(Value... values) {
        return findFirst(row -> row.integer(0), values).orElseThrow();
    }

    public boolean hasRow(Value... values) {
        try (Cursor cursor = query(values)) {
            return cursor.next();
        }
    }

    public List<String> columnNames() {
        try {
            return List.of(driver.column_names(pointer()));
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    @Override
    public void close() {
        closed = true;
        if (casting != null) {
            casting.close();
        }
        try {
            prepared.pointer.close();
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    DB driver() {
        return driver;
    }

    Database database() {
        return database;
    }

    /** The native handle, checked because SQLite would crash on one that was freed. */
    long pointer() {
        if (prepared.pointer.isClosed()) {
            throw database.unlessShuttingDown(() -> new IllegalStateException("closed statement: " + sql));
        }
        return pointer;
    }

    void reset() {
        try {
            if (!prepared.pointer.isClosed()) {
                driver.reset(pointer);
            }
        } catch (SQLException error) {
            throw database.failure(error);
        }
    }

    /** The driver binds text only from a string. Text that no string can carry goes as a blob, which the SQL casts. */
    private Statement statementFor(Value[] values) {
        TextEncoding encoding = database.encoding();
        BitSet needed = null;
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof Value.Text text && !encoding.bindsExactly(text)) {
                needed = needed == null ? new BitSet() : needed;
                needed.set(i);
            }
        }
        if (needed == null || closed) {
            return this;
        }
        if (casting != null && casting.casts.equals(needed)) {
            return casting;
        }
        Statement next = new Statement(database, Sql.castToText(sql, needed), needed);
        if (casting != null) {
            casting.close();
        }
        casting = next;
        return next;
    }

    private byte[] storedBytes(Value.Text text) {
        TextEncoding encoding =
                database.encoding() == TextEncoding.UNSETTLED ? TextEncoding.read(database) : database.encoding();
        return encoding.encode(text)
                .orElseThrow(() -> new SqliteFailure(
                        database.name(),
                        SqliteFailure.Code.TYPE,
                        "text that is not valid UTF-8 cannot be stored in a UTF-16 database",
                        "Correct the text, or store it as a blob."));
    }

    private void prepare() {
        try {
            prepared = SqliteLimits.prepare(database.connection(), sql);
            pointer = prepared.pointer.safeRunLong((db, handle) -> handle);
        } catch (SQLException error) {
            throw TriggerAdvice.addTo(database, sql, database.failure(error));
        }
    }

    /** Binds the values and takes the first step. Returns whether it produced a row. */
    private boolean start(Value[] values) {
        if (prepared.pointer.isClosed() && !closed) {
            prepare(); // The driver closes a statement after most errors, a datatype mismatch among them.
        }
        @Nullable Object[] bound = new Object[values.length];
        for (int i = 0; i < bound.length; i++) {
            bound[i] = casts.get(i) ? storedBytes((Value.Text) values[i]) : unwrap(values[i]);
        }
        return step(bound);
    }

    private boolean step(@Nullable Object @Nullable [] bound) {
        try {
            boolean hasRow = driver.execute(prepared, bound);
            database.missingCollations().requireUnused();
            return hasRow;
        } catch (SqliteFailure failure) {
            reset();
            throw failure;
        } catch (SQLException error) {
            reset();
            throw database.failure(error);
        }
    }

    private static @Nullable Object unwrap(Value value) {
        if (value instanceof Value.Text text) {
            return text.value();
        }
        if (value instanceof Value.Int integer) {
            return integer.value();
        }
        if (value instanceof Value.Real real) {
            return real.value();
        }
        return value instanceof Value.Blob blob ? blob.value() : null;
    }
}
