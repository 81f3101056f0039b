package dev.rowkeep.merge.base;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Row;
import dev.rowkeep.merge.plan.SharedTable;
import dev.rowkeep.merge.plan.TablePlan;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.upsert.unique.ParkedValues;
import dev.rowkeep.write.model.ThreeWayRule;
import dev.rowkeep.write.model.Tuple;
import dev.rowkeep.write.statement.RowWriter;
import dev.rowkeep.write.table.KeyFinder;
import dev.rowkeep.write.table.RowAddress;
import dev.rowkeep.write.table.StoredRow;
import dev.rowkeep.write.table.WrittenTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One table in its three versions. A row of the base is the same row in the other two, by its primary key or rowid. */
public final class BaseTable {
    /** How many rows at the end of a table are taken to be possible victims of SQLite's reuse of ids. */
    private static final int MOST_REUSED_IDS = 100;

    private final TablePlan plan;
    private final WrittenTable target;
    private final List<Column> key;
    private final List<Column> columns;
    private final List<Column> compared;
    private final KeyFinder stored;
    private final TableVersion source;
    private final @Nullable TableVersion base;
    private final ParkedValues parked;

    /** @param inBase null if the base lacks the table, so that all its rows are new */
    BaseTable(WrittenTable target, TablePlan plan, Database sourceFile, Database baseFile, @Nullable Table inBase) {
        this.plan = plan;
        this.target = target;
        List<Column> primaryKey = plan.table().primaryKey();
        SharedTable shared = inBase == null ? plan.table() : new SharedTable(plan.stored(), inBase);
        if (primaryKey.isEmpty()
                || !plan.columns().containsAll(primaryKey)
                || primaryKey.stream()
                        .anyMatch(column -> shared.findSourceSql(column).isEmpty())) {
            throw Failure.usage(
                    "--base cannot pair the rows of " + plan.name()
                            + ", since the three files have no primary key or rowid in common",
                    "Migrate them to one schema, or name the other tables with --table.");
        }
        stored = KeyFinder.byColumns(target, primaryKey);
        stored.buildIndexNow();
        key = stored.columns();
        columns = plan.columns();
        List<Column> kept = plan.stored().columns(plan.policy().updates().keep());
        compared = columns.stream()
                .filter(column ->
                        !column.equals(plan.localId()) && !plan.stamped().contains(column) && !kept.contains(column))
                .toList();
        // A column that was added since the base had, in effect, its default there.
        Function<Column, String> absent = column -> target.defaultOf(column).literal();
        source = new TableVersion(sourceFile, plan.table(), columns, stored.terms(), absent);
        base = inBase == null ? null : new TableVersion(baseFile, shared, columns, stored.terms(), absent);
        parked = new ParkedValues(target);
    }

    public TablePlan plan() {
        return plan;
    }

    /** The columns that say which row of the base a row is. */
    public List<Column> key() {
        return key;
    }

    /** The columns whose changes count. Those that a trigger stamps or that {@code --keep} names do not. */
    public List<Column> compared() {
        return compared;
    }

    public List<Value> keyOf(Function<Column, Value> row) {
        return Tuple.of(key, row).values();
    }

    public Optional<Row> findInBase(List<Value> values) {
        return base == null ? Optional.empty() : base.find(values);
    }

    public boolean isInSource(List<Value> values) {
        return source.has(values);
    }

    /** The database's row, with the values that it had before {@link #makeRoom}. */
    public Optional<StoredRow> findStored(List<Value> values) {
        return stored.find(values, columns).stream().findFirst().map(parked::asItWas);
    }

    /** The row at an address that is known to hold one. */
    public StoredRow read(RowAddress address) {
        return parked.asItWas(target.read(address, columns).get(0));
    }

    /** Whether the stored row at this address is a row of the base, and not one that the database has added. */
    public boolean isInBase(RowAddress address) {
        return base != null
                && base.has(target.addressColumns().equals(key) ? address.values() : keyOf(read(address)::value));
    }

    /** Whether a stored row is one of the base that has the same values in these columns as in the source. */
    boolean isAlikeInSource(RowAddress address, List<Column> some) {
        StoredRow row = read(address);
        return isInBase(address)
                && source.find(keyOf(row::value))
                        .filter(theirs ->
                                ThreeWayRule.differing(theirs, some, row::value).isEmpty())
                        .isPresent();
    }

    /** A new row must not get an id of the base, or a later merge would take it for that row. */
    public long highestId(Column id) {
        return base == null ? 0 : base.highest(id);
    }

    public ParkedValues parked() {
        return parked;
    }

    /**
     * Frees a unique value that a stored row still holds although the source has changed it or deleted the row, as when
     * two rows swap places. Returns whether it did.
     */
    public boolean makeRoom(RowAddress holder, List<Column> uniqueKey, RowWriter writer) {
        StoredRow row = read(holder);
        Row before = findInBase(keyOf(row::value)).orElse(null);
        if (before == null
                || !ThreeWayRule.differing(before, uniqueKey, row::value).isEmpty()) {
            return false;
        }
        List<Column> free = uniqueKey.stream()
                .filter(column -> compared.contains(column) && !key.contains(column))
                .toList();
        return parked.park(
                row,
                source.find(keyOf(row::value))
                        .map(after -> ThreeWayRule.edited(after, before, free))
                        .orElse(free),
                writer);
    }

    /** Whether the source may have deleted the row, and SQLite given its id to a new one. */
    public boolean mayBeReplacedInSource(Row before) {
        return mayBeReplaced(before, values -> source.find(values).map(BaseTable::valuesOf));
    }

    public boolean mayBeReplacedInDatabase(Row before) {
        return mayBeReplaced(before, values -> findStored(values).map(row -> row::value));
    }

    /**
     * Without AUTOINCREMENT, a new row gets the highest id plus one. So an id comes round again only if no row with a
     * higher one is left, and a unique key then shows it by having another value.
     */
    private boolean mayBeReplaced(Row before, Function<List<Value>, Optional<Function<Column, Value>>> version) {
        Column id = plan.localId();
        if (base == null
                || id == null
                || plan.keys().isEmpty()
                || !plan.stored().isRowidAlias(id)
                || plan.stored().hasAutoincrement()) {
            return false;
        }
        Optional<Row> next = Optional.of(before);
        for (int i = 0; i < MOST_REUSED_IDS && next.isPresent(); i++) {
            Row row = next.get();
            if (version.apply(keyOf(valuesOf(row)))
                    .filter(now -> hasSameUniqueKey(row, now))
                    .isPresent()) {
                return false;
            }
            next = base.findAfter(id, valuesOf(row).apply(id));
        }
        return next.isEmpty();
    }

    private boolean hasSameUniqueKey(Row before, Function<Column, Value> now) {
        return plan.keys().stream()
                .anyMatch(unique -> ThreeWayRule.differing(before, unique, now).isEmpty());
    }

    WrittenTable target() {
        return target;
    }

    TableVersion source() {
        return source;
    }

    static Function<Column, Value> valuesOf(Row row) {
        return column -> requireNonNull(row.cell(column)).value();
    }
}
