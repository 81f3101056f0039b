package dev.rowkeep.sqlite;

import dev.rowkeep.sqlite.file.FileState;
import dev.rowkeep.sqlite.file.FoundFile;
import dev.rowkeep.sqlite.file.SideFile;
import dev.rowkeep.sqlite.syntax.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConnection;

/** An open connection, for one thread at a time. Closing it closes its statements and rolls back any transaction. */
public final class Database implements AutoCloseable {
    /** The URI option for {@link #isUnlocked}. */
    public static final String UNLOCKED = "?immutable=1";

    private final SQLiteConnection connection;
    private final String name;
    private final FoundFile file;
    private final Optional<Object> identity;
    private final Map<String, Statement> statements = new HashMap<>();
    private final Map<Class<?>, Object> states = new HashMap<>();
    private final MissingCollations missingCollations = new MissingCollations(this);
    private final Set<String> temporaryTriggers = new LinkedHashSet<>();
    private final List<Runnable> lastActions = new ArrayList<>();
    private final List<Runnable> cleanUps = new ArrayList<>();
    private UnaryOperator<SqliteFailure> explanation = UnaryOperator.identity();
    private TextEncoding encoding = TextEncoding.UNSETTLED;
    private boolean readsWithoutWriteLock;
    private int temporaryNames;

    public Database(SQLiteConnection connection, String name, FoundFile file) {
        this.file = file;
        this.connection = connection;
        this.name = name;
        // rowkeep writes BEGIN and COMMIT itself. This stops the driver from trying its own after each statement.
        connection.getConnectionConfig().setAutoCommit(false);
        try {
            SqliteLimits.raise(connection);
        } catch (SQLException error) {
            throw SqliteFailure.of(name, error);
        }
        identity = FileState.identity(file.path());
    }

    /** What messages call this database. */
    public String name() {
        return name;
    }

    /** The file that was named, with links resolved. A reader may be connected to a private copy of it. */
    public Path file() {
        return file.path();
    }

    /** The size of each side file that was there before this connection made any. */
    public Map<SideFile, Long> sideFiles() {
        return file.sideFiles();
    }

    /** Whether it was opened without locks, in which case SQLite denies that it is in WAL mode. */
    boolean isUnlocked() {
        return connection.getUrl().endsWith(UNLOCKED);
    }

    /** Prepares the first statement of the text, for the caller to close. */
    public Statement prepare(String sql) {
        return new Statement(this, sql);
    }

    /** Whether SQLite has all that the statement names: its tables, functions, modules and collations. */
    public boolean canPrepare(String sql) {
        try {
            prepare(sql).close();
            return true;
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return false;
        }
    }

    /** A statement that is prepared once and lives as long as the connection. */
    public Statement statement(String sql) {
        return statements.computeIfAbsent(sql, this::prepare);
    }

    public void execute(String sql, Value... values) {
        try (Statement statement = prepare(sql)) {
            statement.execute(values);
        }
    }

    /** Like {@link #execute}, but returns false if SQLite refuses the statement with {@link SqliteFailure.Code#SQL}. */
    public boolean tryExecute(String sql) {
        try {
            execute(sql);
            return true;
        } catch (SqliteFailure failure) {
            failure.require(SqliteFailure.Code.SQL);
            return false;
        }
    }

    public long update(String sql, Value... values) {
        try (Statement statement = prepare(sql)) {
            return statement.update(values);
        }
    }

    public Cursor query(String sql, Value... values) {
        Statement statement = prepare(sql);
        return statement.query(values).closing(statement);
    }

    public <T> List<T> list(String sql, Function<Cursor, T> reader, Value... values) {
        try (Statement statement = prepare(sql)) {
            return statement.list(reader, values);
        }
    }

    /** The first column of each row. */
    public List<String> texts(String sql, Value... values) {
        return list(sql, row -> row.text(0), values);
    }

    public void forEach(String sql, Consumer<Cursor> action) {
        try (Cursor row = query(sql)) {
            while (row.next()) {
                action.accept(row);
            }
        }
    }

    public boolean hasRow(String sql, Value... values) {
        return findFirst(sql, row -> true, values).isPresent();
    }

    public <T> Optional<T> findFirst(String sql, Function<Cursor, T> reader, Value... values) {
        try (Statement statement = prepare(sql)) {
            return statement.findFirst(reader, values);
        }
    }

    /** The first column of the first row, such as a count; 0 if there is no row. */
    public long integer(String sql, Value... values) {
        return findFirst(sql, row -> row.integer(0), values).orElse(0L);
    }

    /** The first column of the first row; empty if there is no row. */
    public String text(String sql, Value... values) {
        return findFirst(sql, row -> row.text(0), values).orElse("");
    }

    /** The rows that this connection's statements and their triggers have written so far. */
    public long totalChanges() {
        try {
            return connection.getDatabase().total_changes();
        } catch (SQLException error) {
            throw failure(error);
        }
    }

    public boolean enforcesForeignKeys() {
        return integer("PRAGMA foreign_keys") != 0;
    }

    /** Whether the path no longer leads to the file that this connection has open. */
    public boolean hasMoved() {
        return !identity.equals(FileState.identity(file.path()));
    }

    /** Whether a deferred transaction is open, so that others may have committed since it began to read. */
    public boolean readsWithoutWriteLock() {
        return readsWithoutWriteLock;
    }

    void setReadsWithoutWriteLock(boolean deferred) {
        readsWithoutWriteLock = deferred;
    }

    /** Attaches the file that another connection has open, with the same options and this one's access. */
    public void attach(Database other, String schema) {
        execute("ATTACH ? AS " + Sql.quote(schema), Value.of(other.uri()));
        if (missingCollations.isEnabled()) {
            missingCollations.standIn(schema);
        }
    }

    String uri() {
        return connection.getUrl().substring(JDBC.PREFIX.length());
    }

    /** A quoted name for a temporary table or trigger that no other on this connection has. */
    public String temporaryName(String purpose) {
        return Sql.quote("rowkeep_" + purpose + "_" + temporaryNames++);
    }

    /** Creates a table outside the user's file, which SQLite spills to disk as it grows, and returns its name. */
    public String createTemporaryTable(String purpose, String definition) {
        String table = temporaryName(purpose);
        execute("CREATE TEMP TABLE " + table + " " + definition);
        execute("PRAGMA temp.cache_size = -" + PageCache.TEMPORARY_KIB);
        return table;
    }

    /** Creates a trigger outside the user's file, for an event such as "AFTER INSERT" on one of its tables. Returns its name. */
    public String createTemporaryTrigger(String event, String table, String condition, String statements) {
        String name = temporaryName("trigger");
        execute("CREATE TEMP TRIGGER " + name + " " + event + " ON main." + Sql.quote(table) + " WHEN " + condition
                + " BEGIN " + statements + " END");
        temporaryTriggers.add(name);
        return name;
    }

    /** The names of the temporary triggers, oldest first. A rollback may have removed some. */
    public List<String> temporaryTriggers() {
        return List.copyOf(temporaryTriggers);
    }

    public void dropTemporaryTrigger(String name) {
        execute("DROP TRIGGER IF EXISTS temp." + name);
        temporaryTriggers.remove(name);
    }

    /** Creates an index on a temporary table. */
    public void createTemporaryIndex(String table, String columns) {
        execute("CREATE INDEX temp." + temporaryName("index") + " ON " + table + " (" + columns + ")");
    }

    /** Runs the action at the start of {@link #close()}, while the connection still works. A signal skips it. */
    public void beforeClose(Runnable action) {
        lastActions.add(action);
    }

    /** Runs the action once the connection is closed, after those that were added before. */
    public void afterClose(Runnable action) {
        cleanUps.add(action);
    }

    @Override
    public void close() {
        try {
            while (!lastActions.isEmpty()) {
                lastActions.remove(0).run();
            }
        } finally {
            closeAtOnce();
        }
    }

    /** Closes without the actions of {@link #beforeClose}. */
    public void closeAtOnce() {
        try {
            connection.close();
        } catch (SQLException error) {
            throw failure(error);
        } finally {
            cleanUps.forEach(Runnable::run);
            cleanUps.clear();
        }
    }

    TextEncoding encoding() {
        return encoding;
    }

    /** Call it once the database has a table. Until then its encoding can change. */
    public void readEncoding() {
        encoding = TextEncoding.read(this);
    }

    /** Wraps another connection to the same file. */
    public Database sibling(SQLiteConnection other) {
        Database sibling = new Database(other, name, file);
        sibling.encoding = encoding;
        return sibling;
    }

    /** Makes the statement that another thread is running fail. */
    public void interrupt() {
        callDriver(driver -> driver.getDatabase().interrupt());
    }

    /** Only for the subpackages of this package, because nothing else may use the driver. */
    public SQLiteConnection connection() {
        return connection;
    }

    /** Keeps an object for as long as this connection, for {@link #findState}. */
    public <T> void putState(Class<T> type, T state) {
        states.put(type, state);
    }

    public <T> Optional<T> findState(Class<T> type) {
        return Optional.ofNullable(states.get(type)).map(type::cast);
    }

    /** A call into the driver, for the subpackages of this package. */
    public interface DriverCall {
        void run(SQLiteConnection connection) throws SQLException;
    }

    public void callDriver(DriverCall call) {
        try {
            call.run(connection);
        } catch (SQLException error) {
            throw failure(error);
        }
    }

    MissingCollations missingCollations() {
        return missingCollations;
    }

    /**
     * Lets queries scan tables whose collations only their app has. See {@link MissingCollations}. Not for a connection
     * that may run VACUUM, ANALYZE or a user's SQL while it can write.
     */
    public void standInForMissingCollations() {
        missingCollations.standIn("main");
    }

    /** Whether the collation is one of those stand-ins, so that texts must be compared by their bytes instead. */
    public boolean lacksCollation(String name) {
        return missingCollations.includes(name);
    }

    /** Passes each later failure through a function, which may replace it with one that names its real cause. */
    public void explainFailuresBy(UnaryOperator<SqliteFailure> better) {
        explanation = better;
    }

    public SqliteFailure failure(SQLException error) {
        return unlessShuttingDown(
                () -> explain(missingCollations.takeFailure().orElseGet(() -> SqliteFailure.of(name, error))));
    }

    SqliteFailure explain(SqliteFailure failure) {
        return explanation.apply(failure);
    }

    /** Blocks for good if a signal is closing the connection, so that the closing is not reported as an error. */
    <T> T unlessShuttingDown(Supplier<T> error) {
        synchronized (connection.getDatabase()) {
            return error.get();
        }
    }
}
