package dev.rowkeep.write.table;

import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.PageCache;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A temporary table that stands in for an index which the table lacks. It may hold stale entries, so each row that it
 * finds is checked against the table itself.
 */
final class TemporaryIndex {
    /** For this many rows, scanning the table is cheaper than indexing it. */
    private static final int SCANS = 4;

    private final WrittenTable target;
    private final Database database;
    private final List<Term> key;
    private final List<Term> entry;
    private int searches;
    private @Nullable String name;

    private TemporaryIndex(WrittenTable target, List<Term> key) {
        this.target = target;
        this.database = target.database();
        this.key = key;
        this.entry =
                Stream.concat(key.stream(), target.address().terms().stream()).toList();
    }

    /** Empty if the table has an index for the key, or if its rows have no address to point at. */
    static Optional<TemporaryIndex> findNeeded(WrittenTable target, List<Term> key) {
        Table table = target.table();
        boolean holdsUniqueKey =
                table.keys().stream().anyMatch(unique -> unique.identifiesRows() && key.containsAll(unique.terms()));
        boolean leadsIndex = table.indexes().stream()
                .anyMatch(index -> index.where() == null
                        && index.terms().stream().limit(key.size()).toList().containsAll(key));
        return holdsUniqueKey || leadsIndex || Address.find(table).isEmpty()
                ? Optional.empty()
                : Optional.of(new TemporaryIndex(target, key));
    }

    /** Counts a search, and returns whether the index is now worth building. */
    boolean countSearch() {
        return name == null && searches++ >= SCANS;
    }

    /** Returns false if the index had been built before. Building it changes {@link #joinedTable}. */
    boolean build() {
        if (name != null) {
            return false;
        }
        name = database.createTemporaryTable(
                "index",
                "(" + Sql.join(entry.size(), this::definition, ", ") + ", PRIMARY KEY ("
                        + Sql.join(entry.size(), i -> "c" + i, ", ") + ")) WITHOUT ROWID");
        refill();
        if (target.isOrdinaryTable()) {
            follow(name, "INSERT", "1");
            follow(name, "UPDATE", Sql.join(entry.size(), i -> "old." + sql(i) + " IS NOT new." + sql(i), " OR "));
        }
        return true;
    }

    /** The address's terms in {@link #joinedTable}, in the form by which that is ordered. */
    List<String> addressSql() {
        return IntStream.range(key.size(), entry.size())
                .mapToObj(i -> name == null ? target.collated(entry.get(i)) : name + ".c" + i)
                .toList();
    }

    /** The FROM clause for a search that applies the test to each term of the key. */
    String joinedTable(IntFunction<String> test) {
        if (name == null) {
            return target.table().quoted();
        }
        IntFunction<String> condition = i -> i < key.size()
                ? name + ".c" + i + test.apply(i)
                : target.collated(entry.get(i)) + " = " + name + ".c" + i;
        return name + " CROSS JOIN " + target.table().quoted() + " ON " + Sql.join(entry.size(), condition, " AND ");
    }

    /** A virtual table takes no triggers, so its new rows are entered here. */
    void afterInsert(RowAddress address) {
        if (name != null && !target.isOrdinaryTable()) {
            database.statement(copyRows(name) + " WHERE " + target.atAddress()).execute(address.toArray());
        }
    }

    void refill() {
        if (name == null) {
            return;
        }
        if (entry.stream().allMatch(Term::hasBuiltInCollation)) {
            PageCache.sort(
                    database, copyRows(name) + " ORDER BY " + Sql.join(key.size(), i -> Integer.toString(i + 1), ", "));
            return;
        }
        // The driver keeps memory for each call of a collation written in Java until the statement returns.
        Statement add =
                database.statement("INSERT OR IGNORE INTO " + name + " VALUES (" + Sql.parameters(entry.size()) + ")");
        database.forEach(selectEntries(), row -> add.execute(row.values(0, entry.size())));
    }

    /** OR IGNORE also leaves out the rows with NULL in the key. */
    private String copyRows(String table) {
        return "INSERT OR IGNORE INTO " + table + " " + selectEntries();
    }

    private String selectEntries() {
        return "SELECT "
                + Sql.join(entry.size(), i -> target.qualified(sql(i)), ", ") + " FROM "
                + target.table().quoted();
    }

    /** A trigger also sees what other triggers write. It avoids OR IGNORE, which the writer's OR ABORT would override. */
    private void follow(String table, String event, String changed) {
        database.createTemporaryTrigger(
                "AFTER " + event,
                target.table().name(),
                "(" + changed + ") AND " + Sql.join(key.size(), i -> "new." + sql(i) + " IS NOT NULL", " AND "),
                "INSERT INTO " + table + " VALUES (" + Sql.join(entry.size(), i -> "new." + sql(i), ", ")
                        + ") ON CONFLICT DO NOTHING;");
    }

    private String definition(int i) {
        Column column = entry.get(i).column();
        return "c" + i + " " + (column == null ? Affinity.INTEGER : column.affinity()).declaration() + " COLLATE "
                + Sql.quote(entry.get(i).collation());
    }

    private String sql(int i) {
        return entry.get(i).sql();
    }
}
