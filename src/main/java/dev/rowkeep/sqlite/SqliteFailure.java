package dev.rowkeep.sqlite;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.file.DatabaseFile;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** An error from SQLite. Callers tell errors apart by {@link #code()}, never by their text. */
public final class SqliteFailure extends Failure {
    private static final long serialVersionUID = 1L;
    static final String LOAD_EXTENSION = "If an extension provides what is missing, add --load-extension PATH.";
    private static final String CORRECT_DATA = "Correct the data and run it again.";
    private static final String NO_COLLATION = "no such collation sequence: ";
    private static final Set<String> ANDROID_FUNCTIONS =
            Set.of("PHONE_NUMBERS_EQUAL", "_PHONE_NUMBER_STRIPPED_REVERSED", "_DELETE_FILE", "_TOKENIZE", "_LOG");

    /** The result codes that rowkeep treats differently. See https://sqlite.org/rescode.html. */
    public enum Code {
        UNIQUE(Kind.CONFLICT, CORRECT_DATA),
        NOT_NULL(Kind.CONFLICT, CORRECT_DATA),
        CHECK(Kind.CONFLICT, CORRECT_DATA),
        FOREIGN_KEY(Kind.CONFLICT, "`rowkeep keys-check` lists rows that lack a parent."),
        TRIGGER(Kind.CONFLICT, "`rowkeep inspect DB TABLE` shows a table's triggers."),
        TYPE(Kind.CONFLICT, CORRECT_DATA),
        /** Bad SQL, a missing object, or an expression that failed. */
        SQL(Kind.USAGE, "Check the names and the SQL against `rowkeep inspect`."),
        /** The schema needs a collation, a module or a function of Android's that this connection lacks. */
        UNSUPPORTED(
                Kind.DATABASE,
                "The program that made this file adds that to SQLite. What does not use it still works.\n"
                        + LOAD_EXTENSION),
        LOCKED(Kind.LOCKED, "Another program is using the database. Try again, or wait longer with --timeout."),
        READ_ONLY(Kind.DATABASE, "SQLite needs to write both the file and its folder. Check their permissions."),
        FULL(Kind.DATABASE, "Free space beside the database and in the temporary folder, or raise max_page_count."),
        CORRUPT(Kind.DATABASE, "Restore a backup."),
        NOT_A_DATABASE(Kind.DATABASE, "Check the path. An encrypted file must be decrypted first."),
        OTHER(Kind.DATABASE, "Check the disk, its free space, and the permissions of the file and its folder.");

        private final Kind kind;
        private final String advice;

        Code(Kind kind, String advice) {
            this.kind = kind;
            this.advice = advice;
        }
    }

    private final Code code;
    private final String detail;

    public SqliteFailure(String database, Code code, String detail, String advice) {
        super(code.kind, database + (code == Code.CORRUPT ? " is corrupt: " : ": ") + detail, advice);
        this.code = code;
        this.detail = detail;
    }

    private SqliteFailure(String database, Code code, String detail) {
        this(
                database,
                code,
                detail,
                code.advice + (code == Code.CORRUPT ? "\n" + DatabaseFile.recoverAdvice(database) : ""));
    }

    public static SqliteFailure of(String database, SQLException error) {
        String message = String.valueOf(error.getMessage());
        SqliteFailure failure;
        if (error instanceof SQLiteException known) {
            // The driver puts SQLite's message in parentheses, after a description of its own.
            int start = message.indexOf(" (", known.getResultCode().toString().length());
            failure = ofResult(
                    database,
                    known.getResultCode(),
                    start < 0 ? message : message.substring(start + 2, message.length() - 1));
        } else {
            failure = new SqliteFailure(database, Code.OTHER, message);
        }
        failure.initCause(error);
        return failure;
    }

    private static SqliteFailure ofResult(String database, SQLiteErrorCode result, String message) {
        Code code = classify(result);
        if (result == SQLiteErrorCode.SQLITE_READONLY_DBMOVED) {
            return moved(database);
        }
        if (result == SQLiteErrorCode.SQLITE_CORRUPT_VTAB) {
            return new SqliteFailure(
                    database,
                    code,
                    "a full-text or other virtual table's index is behind its table, or damaged: " + message,
                    "Rebuild a full-text index with INSERT INTO name (name) VALUES ('rebuild'), or leave its triggers out with --skip-trigger.");
        }
        if (message.contains("too many arguments on function")) {
            return new SqliteFailure(
                    database,
                    code == Code.CORRUPT ? Code.UNSUPPORTED : code,
                    message.replace("malformed database schema", "cannot read the schema"),
                    "rowkeep's SQLite takes at most " + SqliteLimits.MOST_ARGUMENTS + " arguments. Nest the call.");
        }
        return code == Code.SQL ? ofSql(database, message) : new SqliteFailure(database, code, message);
    }

    static SqliteFailure moved(String database) {
        return new SqliteFailure(
                database,
                Code.LOCKED,
                "another program removed or replaced the file while it was open",
                "Run the command again.");
    }

    static SqliteFailure missingCollation(String database, String name) {
        return ofSql(database, NO_COLLATION + name);
    }

    /** SQLite reports a missing module or function with its general code, so here only the text tells. */
    private static SqliteFailure ofSql(String database, String message) {
        if (message.startsWith(NO_COLLATION) || message.startsWith("no such module: ")) {
            return new SqliteFailure(database, Code.UNSUPPORTED, message);
        }
        if (message.equals("no query solution")) { // The only index of a WITHOUT ROWID table cannot be opened.
            return new SqliteFailure(database, Code.UNSUPPORTED, "an index needs a collation that is missing");
        }
        Optional<String> function = findFunction(message);
        if (function.isEmpty()) {
            return new SqliteFailure(database, Code.SQL, message);
        }
        if (ANDROID_FUNCTIONS.contains(function.get().toUpperCase(Locale.ROOT))) {
            return new SqliteFailure(
                    database,
                    Code.UNSUPPORTED,
                    message + ", which exists only on Android",
                    "A view or trigger that calls it cannot run here. What does not use it still works.");
        }
        return new SqliteFailure(
                database,
                Code.SQL,
                message,
                "Check its name. If a view, trigger or index calls it, the program that made this file adds it to"
                        + " SQLite.\n" + LOAD_EXTENSION);
    }

    private static Optional<String> findFunction(String message) {
        return message.startsWith("no such function: ") || message.startsWith("unknown function: ")
                ? Optional.of(message.substring(message.indexOf(": ") + 2).replaceFirst("\\(\\)$|, which .*", ""))
                : Optional.empty();
    }

    private static Code classify(SQLiteErrorCode result) {
        return switch (result) {
            case SQLITE_CONSTRAINT_UNIQUE, SQLITE_CONSTRAINT_PRIMARYKEY, SQLITE_CONSTRAINT_ROWID -> Code.UNIQUE;
            case SQLITE_CONSTRAINT_NOTNULL -> Code.NOT_NULL;
            case SQLITE_CONSTRAINT_FOREIGNKEY -> Code.FOREIGN_KEY;
            case SQLITE_CONSTRAINT_TRIGGER -> Code.TRIGGER;
            case SQLITE_CONSTRAINT_DATATYPE -> Code.TYPE;
            default ->
                switch (SQLiteErrorCode.getErrorCode(result.code & 0xff)) {
                    case SQLITE_CONSTRAINT -> Code.CHECK;
                    case SQLITE_MISMATCH, SQLITE_TOOBIG -> Code.TYPE;
                    case SQLITE_ERROR, SQLITE_RANGE, UNKNOWN_ERROR -> Code.SQL;
                    case SQLITE_BUSY, SQLITE_LOCKED, SQLITE_PROTOCOL -> Code.LOCKED;
                    case SQLITE_READONLY, SQLITE_PERM -> Code.READ_ONLY;
                    case SQLITE_FULL -> Code.FULL;
                    case SQLITE_CORRUPT -> Code.CORRUPT;
                    case SQLITE_NOTADB -> Code.NOT_A_DATABASE;
                    default -> Code.OTHER;
                };
        };
    }

    public Code code() {
        return code;
    }

    /** SQLite's own message. */
    public String detail() {
        return detail;
    }

    /** Whether the file's bytes are at fault. */
    public boolean isDamage() {
        return code == Code.CORRUPT || code == Code.NOT_A_DATABASE;
    }

    /** Whether only this statement is at fault, or what it needs, so that others can still run. */
    public boolean isLimitedToStatement() {
        return code == Code.SQL || code == Code.UNSUPPORTED;
    }

    /** For a caller that expects this one code. A failure with another is thrown again. */
    public void require(Code expected) {
        if (code != expected) {
            throw this;
        }
    }

    /** For a caller that can do without the statement. Any other failure, such as a full disk, is thrown again. */
    public void requireLimitedToStatement() {
        if (!isLimitedToStatement()) {
            throw this;
        }
    }

    public Optional<String> findMissingFunction() {
        return findFunction(detail);
    }

    public Optional<String> findMissingCollation() {
        return detail.startsWith(NO_COLLATION)
                ? Optional.of(detail.substring(NO_COLLATION.length()))
                : Optional.empty();
    }
}
