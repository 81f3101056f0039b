package dev.rowkeep.upsert.missing;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.SqlEditor;
import dev.rowkeep.sqlite.syntax.Token;
import dev.rowkeep.write.model.MissingRowPolicy;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The list of missing rows, in a temporary table. It is made first, because a scan may skip rows that are changing. */
final class MissingRows {
    /** @param key the values of the key that the report shows */
    record Entry(RowAddress address, Tuple key) {}

    private final WrittenTable target;
    private final Database database;
    private final List<Column> keyColumns;
    private final List<Column> shownKey;
    private final String condition;
    private final String list;
    private final long storedBefore;
    private final @Nullable InputParents parents;
    private long size;

    /** Call this before the run's first write. */
    MissingRows(WrittenTable target, List<KeyFinder> keys, MissingRowPolicy policy) {
        String where = policy.where();
        this.target = target;
        database = target.database();
        shownKey = keys.isEmpty() ? List.of() : keys.get(0).columns();
        keyColumns =
                keys.stream().flatMap(key -> key.columns().stream()).distinct().toList();
        condition = where == null ? "" : " WHERE (" + strictCondition(where) + "\n)";
        list = database.createTemporaryTable("missing", "(" + columnNames() + ")");
        try {
            storedBefore =
                    database.integer("SELECT count(*) FROM " + target.table().quoted() + condition);
        } catch (SqliteFailure failure) {
            throw where != null && failure.code() == SqliteFailure.Code.SQL
                    ? badCondition(failure.detail()).causedBy(failure)
                    : failure;
        }
        parents = policy.within().isEmpty() ? null : new InputParents(target, policy.within(), condition);
    }

    /** Null without {@code --delete-within}. */
    @Nullable
    InputParents parents() {
        return parents;
    }

    /** How many rows met {@code --delete-where} and {@code --delete-within} before the run. */
    long storedBefore() {
        return parents == null ? storedBefore : parents.countStoredBefore();
    }

    /** Lists the rows that meet those options and the test, which can read the given columns. */
    void collect(List<Column> tested, Predicate<StoredRow> isMissing) {
        int width = target.address().size() + keyColumns.size();
        Statement add = database.statement("INSERT INTO " + list + " VALUES (" + Sql.parameters(width) + ")");
        List<Column> selected =
                Stream.concat(tested.stream(), keyColumns.stream()).toList();
        String within = parents == null ? "" : (condition.isEmpty() ? " WHERE " : " AND ") + parents.condition();
        try (Cursor row = database.query(
                target.select(selected) + " FROM " + target.table().quoted() + condition + within)) {
            int addressWidth = target.address().size();
            while (row.next()) {
                if (isMissing.test(target.read(row, tested))) {
                    Value[] values = Arrays.copyOf(row.values(0, addressWidth), width);
                    for (int i = addressWidth; i < width; i++) {
                        values[i] = row.value(i + tested.size());
                    }
                    size += add.update(values);
                }
            }
        }
    }

    boolean meetsCondition(RowAddress row) {
        return condition.isEmpty()
                || database.statement(
                                "SELECT 1 FROM " + target.table().quoted() + condition + " AND " + target.atAddress())
                        .hasRow(row.toArray());
    }

    long size() {
        return size;
    }

    /** Numbers count from 1. */
    Entry get(long number) {
        return database.statement("SELECT * FROM " + list + " WHERE rowid = ?")
                .findFirst(this::read, Value.of(number))
                .orElseThrow();
    }

    /** Reads a row that begins with the columns of the list. */
    Entry read(Cursor row) {
        int width = target.address().size();
        return new Entry(RowAddress.read(row, width), new Tuple(shownKey, List.of(row.values(width, shownKey.size()))));
    }

    /** The temporary table, whose rowids are the numbers. */
    String tableName() {
        return list;
    }

    /** The columns of the list: those for the address, then those for the values of all keys. */
    String columnNames() {
        return addressNames() + (keyColumns.isEmpty() ? "" : ", " + keyNames());
    }

    String addressNames() {
        return target.address().columns("a");
    }

    /** The address stands in where the table has no key. */
    String keyNames() {
        return keyColumns.isEmpty() ? addressNames() : Sql.join(keyColumns.size(), i -> "k" + i, ", ");
    }

    /** A query for every row of the table, in the form of the list. */
    String selectStored() {
        return target.select(keyColumns) + " FROM " + target.table().quoted();
    }

    /** Turns double quotes into backticks: SQLite would read a misspelt "name" as a string, which may match every row. */
    private String strictCondition(String where) {
        SqlEditor editor = new SqlEditor(where);
        for (Token token : Token.split(where)) {
            if (token.depth() < 0 || ";?:@$".indexOf(token.text().charAt(0)) >= 0) {
                throw badCondition("unexpected " + token.text());
            }
            if (token.text().startsWith("\"") && token.text().endsWith("\"")) {
                editor.replace(token, "`" + token.unquoted().replace("`", "``") + "`");
            }
        }
        return editor.edited();
    }

    private Failure badCondition(String detail) {
        return Failure.usage(
                "--delete-where is no condition on " + target.table().name() + ": " + detail,
                "Give what would follow WHERE, such as supplier = 'a'. `rowkeep inspect DB TABLE` shows the columns.");
    }
}
