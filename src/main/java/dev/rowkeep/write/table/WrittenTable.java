package dev.rowkeep.write.table;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Row;
import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.schema.WriteEffects;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Identity;
import dev.rowkeep.write.model.Match;
import dev.rowkeep.write.model.Outcome;
import dev.rowkeep.write.model.Problem;
import dev.rowkeep.write.model.Tuple;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table or view that is being written, and the SQL that reads its rows by their {@link RowAddress}. */
public final class WrittenTable {
    private final Database database;
    private Schema schema;
    private final Table table;
    private final Address address;
    private final boolean hasRowid;
    private final List<Column> key;
    private final List<Column> addressColumns;
    private final List<Column> writableColumns;
    private final Rowids rowids;
    private final StatementCache byAddress;
    private volatile List<Column> lastGiven = List.of();

    /** The key serves as the address where there is neither a rowid nor a primary key, as in a view. */
    public WrittenTable(Database database, Schema schema, Table table, List<Column> key) {
        this.database = database;
        this.schema = schema;
        this.table = table;
        address = Address.find(table)
                .orElseGet(() -> new Address(key.stream().map(Term::of).toList()));
        hasRowid = table.findRowidSql().isPresent();
        this.key = key;
        addressColumns = address.terms().stream()
                .map(Term::column)
                .filter(Objects::nonNull)
                .toList();
        writableColumns = table.writableColumns();
        rowids = new Rowids(database, table, isOrdinaryTable());
        byAddress = new StatementCache(
                columns -> prepare(select(columns) + " FROM " + table.quoted() + " WHERE " + atAddress()));
    }

    /** A second view of this table, which counts none of the rows inserted so far as new. */
    public WrittenTable copy() {
        WrittenTable copy = new WrittenTable(database, schema, table, key);
        copy.rowids.shareReserved(rowids);
        return copy;
    }

    /** For when a later step of the run may have added tables that refer to this one. */
    public void reloadSchema() {
        schema = Schema.readForUpsert(database);
    }

    public Database database() {
        return database;
    }

    public Schema schema() {
        return schema;
    }

    public Table table() {
        return table;
    }

    /** What tells one row from all others. Empty for a view without a key. */
    public Address address() {
        return address;
    }

    public List<Column> writableColumns() {
        return writableColumns;
    }

    /** The positions of the columns that are in a primary or unique key. */
    public BitSet keyPositions() {
        BitSet positions = new BitSet();
        for (Key each : table.keys()) {
            for (Column column : each.columns()) {
                positions.set(column.position());
            }
        }
        return positions;
    }

    /** Whether one of these writes to a row may lead to another write to this table. In doubt it may. */
    public boolean mayBeWrittenAgain(Trigger.Event... events) {
        return new WriteEffects(schema, List.of(table), List.of(events)).mayWrite(table);
    }

    public boolean hasRowid() {
        return hasRowid;
    }

    public boolean isView() {
        return table.type() == Table.Type.VIEW;
    }

    /** Whether the table keeps values as they were given, which views and virtual tables need not. */
    public boolean isOrdinaryTable() {
        return !isView() && table.type() != Table.Type.VIRTUAL;
    }

    /** The columns that the row gives. Most rows give the same ones, and then share one list. Thread-safe. */
    public List<Column> givenColumns(Row row) {
        List<Column> last = lastGiven;
        int count = 0;
        boolean same = true;
        for (int position = 0; position < row.cells().length && same; position++) {
            if (row.cells()[position] != null) {
                same = count < last.size() && last.get(count++).position() == position;
            }
        }
        if (same && count == last.size()) {
            return last;
        }
        List<Column> given = table.columns().stream()
                .limit(row.cells().length)
                .filter(column -> row.cell(column) != null)
                .toList();
        lastGiven = given;
        return given;
    }

    public Outcome.Conflict conflict(Row row, Problem problem) {
        return new Outcome.Conflict(row.line(), Cells.values(row, givenColumns(row)), problem);
    }

    /** Reads the rows at an address: one at most, unless the address is a view's key. */
    public List<StoredRow> read(RowAddress row, List<Column> columns) {
        return read(byAddress.get(columns), row.toArray(), columns, 2);
    }

    /** Runs a query that begins with {@link #select}. */
    public List<StoredRow> read(Statement query, Value[] parameters, List<Column> columns, int limit) {
        try (Cursor cursor = query.query(parameters)) {
            List<StoredRow> rows = new ArrayList<>(1);
            while (rows.size() < limit && cursor.next()) {
                rows.add(read(cursor, columns));
            }
            return rows;
        }
    }

    /** Reads the current row of a query that begins with {@link #select}. */
    public StoredRow read(Cursor cursor, List<Column> columns) {
        @Nullable Value[] values = new Value[table.columns().size()];
        for (int i = 0; i < columns.size(); i++) {
            values[columns.get(i).position()] = cursor.value(address.size() + i);
        }
        return new StoredRow(RowAddress.read(cursor, address.size()), values);
    }

    /** "SELECT" with the address and the columns. */
    public String select(List<Column> columns) {
        return Stream.concat(
                        address.terms().stream().map(Term::sql),
                        columns.stream().map(Column::quoted))
                .map(this::qualified)
                .collect(joining(", ", "SELECT ", ""));
    }

    /** A condition with one parameter for each part of the address. */
    public String atAddress() {
        // A view's key may hold NULL. A virtual table finds a rowid quickly for "=", but scans for "IS".
        return Sql.join(address.terms(), term -> collated(term) + (hasRowid ? " = ?" : " IS ?"), " AND ");
    }

    /** The term as SQL that compares as its index does. A view's columns keep the collation that they inherit. */
    public String collated(Term term) {
        return qualified(term.collatedIfNeeded());
    }

    public String qualified(String column) {
        return Sql.quote(table.name()) + "." + column;
    }

    /** Evaluates a column's default, as an insert would now. */
    public Value defaultOf(Column column) {
        String sql = column.defaultSql();
        return sql == null
                ? Value.NULL
                : column.affinity().apply(database.statement("SELECT " + sql).value());
    }

    /** Compares two values in SQLite's order, in which NULL comes first. */
    public long compare(Value first, Value second, String collation) {
        String other = "?2 COLLATE " + Sql.quote(collation);
        return database.statement(
                        "SELECT coalesce((?1 > " + other + ") - (?1 < " + other + "), (?2 IS NULL) - (?1 IS NULL))")
                .integer(first, second);
    }

    public Identity identify(RowAddress row, Tuple key) {
        if (hasRowid) {
            return new Identity(row.rowid(), key);
        }
        return new Identity(null, key.columns().isEmpty() ? new Tuple(addressColumns(), row.values()) : key);
    }

    /** Describes a stored row that a key found. The key's columns must be among those that were read. */
    public Match match(List<Term> key, StoredRow row, List<Column> columns) {
        List<Column> keyColumns =
                key.stream().map(Term::column).filter(Objects::nonNull).toList();
        return new Match(
                key.stream().map(Term::label).toList(),
                identify(row.address(), hasRowid ? Tuple.of(keyColumns, row::value) : Tuple.EMPTY),
                Tuple.of(columns, row::value),
                isNew(row.address()));
    }

    /** Whether a row with a rowid was inserted since this object was made. */
    public boolean isNew(RowAddress row) {
        return hasRowid && rowids.isNew(row);
    }

    public void noteInserted(RowAddress row) {
        if (hasRowid) {
            rowids.noteInserted(row);
        }
    }

    public Rowids rowids() {
        return rowids;
    }

    /** Prepares a statement on this table. That also compiles its triggers and foreign keys, which can fail. */
    public Statement prepare(String sql) {
        try {
            return database.prepare(sql);
        } catch (SqliteFailure failure) {
            failure.require(SqliteFailure.Code.SQL);
            String triggers = table.triggers().stream().map(Trigger::name).collect(joining(", "));
            throw Failure.usage(
                            "cannot write to " + table.name() + " in " + database.name() + ": " + failure.detail(),
                            failure.findMissingFunction().isPresent()
                                    ? failure.advice()
                                    : (triggers.isEmpty() ? "" : "The cause may lie in a trigger: " + triggers + ". ")
                                            + "`rowkeep inspect` and `rowkeep keys-check` show what the table depends on.")
                    .causedBy(failure);
        }
    }

    public long fileBytes() {
        return database.integer("PRAGMA page_count") * database.integer("PRAGMA page_size");
    }

    /** The address of a new row whose values include all of it. */
    public RowAddress addressIn(Tuple values) {
        return new RowAddress(
                Tuple.of(addressColumns, column -> values.find(column).orElseThrow())
                        .values());
    }

    public List<Column> addressColumns() {
        return addressColumns;
    }
}
