package dev.rowkeep.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.Locale;
import org.sqlite.Function;
import org.sqlite.core.Codes;

/**
 * The SQL functions {@code casefold} and {@code normalize_key}. The driver decodes all invalid UTF-8 as U+FFFD, so both
 * return such text as a blob, which keeps two keys apart.
 */
public final class TextFunctions {
    /** Deterministic, and SQLITE_DIRECTONLY so that no schema comes to depend on them. See https://sqlite.org/c3ref/c_deterministic.html. */
    public static final int FLAGS = Function.FLAG_DETERMINISTIC | 0x80000;

    private static final char REPLACEMENT = 0xfffd;

    private TextFunctions() {}

    public static void register(Database database) {
        database.callDriver(connection -> {
            Function.create(connection, "casefold", new CaseFold(), 1, FLAGS);
            Function.create(connection, NormalizedKey.FUNCTION, new NormalizeKey(), 1, FLAGS);
        });
    }

    /** SQLite's own lower() knows only ASCII. */
    private static final class CaseFold extends Function {
        @Override
        protected void xFunc() throws SQLException {
            if (value_type(0) == Codes.SQLITE_NULL) {
                result();
                return;
            }
            byte[] stored = value_blob(0);
            String text = value_text(0);
            if (text.indexOf(REPLACEMENT) < 0) {
                result(text.toLowerCase(Locale.ROOT));
            } else {
                result(stored);
            }
        }
    }

    /** Returns numbers, blobs and NULL as they are. */
    private static final class NormalizeKey extends Function {
        @Override
        protected void xFunc() throws SQLException {
            switch (value_type(0)) {
                case Codes.SQLITE_INTEGER -> result(value_long(0));
                case Codes.SQLITE_FLOAT -> result(value_double(0));
                case Codes.SQLITE_BLOB -> result(requireNonNullElse(value_blob(0), new byte[0]));
                case Codes.SQLITE_TEXT -> normalizeText();
                default -> result();
            }
        }

        private void normalizeText() throws SQLException {
            String text = value_text(0);
            if (text.indexOf(REPLACEMENT) >= 0 && !Arrays.equals(text.getBytes(UTF_8), value_blob(0))) {
                result(value_blob(0));
            } else {
                result(NormalizedKey.of(text));
            }
        }
    }
}
