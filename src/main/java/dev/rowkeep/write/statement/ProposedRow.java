package dev.rowkeep.write.statement;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.WrittenTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The row that a write would leave, with its defaults, its stored values and its generated columns. */
final class ProposedRow {
    private final WrittenTable target;
    private final @Nullable String scratchTable;
    private final Tuple written;
    private final @Nullable RowAddress address;
    private final Map<Column, Value> known = new HashMap<>();
    private boolean isInScratchTable;

    /** The address is null for an insert. */
    ProposedRow(WrittenTable target, @Nullable String scratchTable, Tuple written, @Nullable RowAddress address) {
        this.target = target;
        this.scratchTable = scratchTable;
        this.written = written;
        this.address = address;
    }

    /**
     * Creates a temporary table with the target's columns and no constraints, in which SQLite itself evaluates
     * generated columns and index expressions. Returns null if the target has neither, or if they need a function
     * or a collation that only the file's app has. Rows that are unchanged must not fail for that.
     */
    static @Nullable String createScratchTable(WrittenTable target) {
        Table table = target.table();
        if (table.columns().stream().noneMatch(Column::isGenerated)
                && table.keys().stream().allMatch(Key::identifiesRows)) {
            return null;
        }
        String columns = table.columns().stream()
                .map(column -> column.quoted() + " " + column.affinity().declaration() + " COLLATE "
                        + Sql.quote(column.collation())
                        + (column.isGenerated() ? " AS (" + column.generatedSql() + ")" : ""))
                .collect(joining(", ", "(", ")"));
        try {
            return target.database().createTemporaryTable("proposed", columns);
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return null;
        }
    }

    Tuple written() {
        return written;
    }

    /** Empty for an insert. */
    List<Value> addressValues() {
        return address == null ? List.of() : address.values();
    }

    boolean isAt(RowAddress other) {
        return other.equals(address);
    }

    /** Whether the write may change the column. */
    boolean touches(Column column) {
        return address == null || column.isGenerated() || written.has(column);
    }

    Value value(Column column) {
        return column.isGenerated()
                ? evaluate(column.quoted())
                : known.computeIfAbsent(
                        column,
                        same -> written.find(column)
                                .or(() -> findStored(column))
                                .orElseGet(() -> valueOfNewRow(column)));
    }

    Value value(Term term) {
        Column column = term.column();
        return column == null ? evaluate(term.sql()) : value(column);
    }

    Optional<Value> findStored(Column column) {
        return address == null
                ? Optional.empty()
                : target.read(address, List.of(column)).stream().findFirst().map(row -> row.value(column));
    }

    boolean satisfies(String condition) {
        return !evaluate("CASE WHEN (" + condition + ") THEN 1 END").isNull();
    }

    private Value valueOfNewRow(Column column) {
        return target.table().isRowidAlias(column) ? target.rowids().next() : target.defaultOf(column);
    }

    private Value evaluate(String expression) {
        Database database = target.database();
        String table = scratchTable;
        if (table == null) {
            throw new SqliteFailure(
                    database.name(),
                    SqliteFailure.Code.SQL,
                    "cannot evaluate " + expression,
                    "It needs a function or a collation of the program that made this file.");
        }
        if (!isInScratchTable) {
            List<Column> columns = target.writableColumns();
            Value[] values = columns.stream().map(this::value).toArray(Value[]::new);
            database.statement("DELETE FROM " + table).execute();
            database.statement("INSERT INTO " + table + RowWriter.valuesClause(columns, 1))
                    .execute(values);
            isInScratchTable = true;
        }
        return database.statement("SELECT " + expression + " FROM " + table + " AS "
                        + Sql.quote(target.table().name()))
                .value();
    }
}
