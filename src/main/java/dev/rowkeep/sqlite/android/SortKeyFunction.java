package dev.rowkeep.sqlite.android;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.TextFunctions;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.Map;
import org.sqlite.Function;
import org.sqlite.core.Codes;

/** The SQL function behind {@link AndroidSqlite#sortKey}. Its results compare in BINARY as its values do in a collation. */
final class SortKeyFunction extends Function {
    static final String NAME = "rowkeep_sort_key";

    private final Map<String, IcuCollation> collations;

    private SortKeyFunction(Map<String, IcuCollation> collations) {
        this.collations = collations;
    }

    static void register(Database database, Map<String, IcuCollation> collations) throws SQLException {
        create(database.connection(), NAME, new SortKeyFunction(collations), 2, TextFunctions.FLAGS);
    }

    @Override
    protected void xFunc() throws SQLException {
        switch (value_type(0)) {
            case Codes.SQLITE_INTEGER -> result(value_long(0));
            case Codes.SQLITE_FLOAT -> result(value_double(0));
            case Codes.SQLITE_TEXT ->
                result(tagged(1, requireNonNull(collations.get(value_text(1))).sortKey(value_text(0))));
            case Codes.SQLITE_BLOB -> result(tagged(2, requireNonNullElse(value_blob(0), new byte[0])));
            default -> result();
        }
    }

    /** The first byte keeps texts before blobs. */
    private static byte[] tagged(int tag, byte[] bytes) {
        return ByteBuffer.allocate(bytes.length + 1).put((byte) tag).put(bytes).array();
    }
}
