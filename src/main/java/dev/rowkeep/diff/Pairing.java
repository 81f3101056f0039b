package dev.rowkeep.diff;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Joins that give each row at most one partner on the other side. In both, OLD's row is aliased o and NEW's n.
 *
 * @param fromNew every row of NEW, with its partner or NULLs
 * @param fromOld every row of OLD, with its partner or NULLs
 */
record Pairing(String fromNew, String fromOld) {
    private static final String ADDRESS_PREFIX = "row#";

    /** With {@code mustIdentify}, a key that repeats is a failure. */
    static Pairing of(TablePair pair, List<Term> key, boolean mustIdentify, ComparisonConnection connection) {
        if (pair.isRowid(key) || isUniqueOnBothSides(pair, key, connection)) {
            return direct(pair, key);
        }
        // ifnull() drops the column's own collation, which may be unknown here.
        return new Numbering(
                        pair,
                        key,
                        (side, term) -> "ifnull(t." + sql(pair, side, term) + ", NULL)",
                        mustIdentify,
                        connection)
                .pairing();
    }

    /** Pairs rows that are identical in all compared columns, the n-th with the n-th. */
    static Pairing byContent(TablePair pair, ComparisonConnection connection) {
        List<Term> key = List.of(new Term(null, asText(pair.compared()), "BINARY"));
        return new Numbering(pair, key, (side, term) -> term.sql(), false, connection).pairing();
    }

    /** Whether a row can be found again by its address. Without a rowid, that takes a search of the primary key. */
    static boolean canSearch(Table table) {
        return table.rowid() != Table.Rowid.NONE
                || table.findPrimaryKey().stream()
                        .flatMap(key -> key.terms().stream())
                        .allMatch(Term::hasBuiltInCollation);
    }

    /** SQL for a text that differs for any two different rows. The halving keeps within SQLite's limit on depth. */
    private static String asText(List<Column> columns) {
        if (columns.size() > 1) {
            int half = columns.size() / 2;
            return "(" + asText(columns.subList(0, half)) + " || ',' || "
                    + asText(columns.subList(half, columns.size())) + ")";
        }
        // quote() would cut text at a NUL.
        return columns.isEmpty()
                ? "''"
                : "iif(typeof(t.%1$s) = 'text', 't' || hex(t.%1$s), quote(t.%1$s))"
                        .formatted(columns.get(0).quoted());
    }

    private static Pairing direct(TablePair pair, List<Term> key) {
        String on = key.stream()
                .map(term -> "o." + sql(pair, pair.before(), term) + " = n." + sql(pair, pair.after(), term)
                        + " COLLATE " + Sql.quote(term.collation()))
                .collect(joining(" AND ", " ON ", ""));
        String before = pair.before().sql() + " o";
        String after = pair.after().sql() + " n";
        // Any index holds the rowid, and would tempt the planner to look rows up in that index's order.
        String inOrder = pair.followsRowid(key) ? " NOT INDEXED" : "";
        return new Pairing(
                after + inOrder + " LEFT JOIN " + before + on, before + inOrder + " LEFT JOIN " + after + on);
    }

    private static boolean isUniqueOnBothSides(TablePair pair, List<Term> key, ComparisonConnection connection) {
        return key.stream()
                        .allMatch(term ->
                                pair.hasSameAffinity(requireNonNull(term.column())) && term.hasBuiltInCollation())
                && isUnique(pair.before(), key, connection.database())
                && isUnique(pair.after(), key, connection.database());
    }

    /** NULLs never collide, so a key that holds one identifies nothing. */
    private static boolean isUnique(Side side, List<Term> key, Database database) {
        return side.copyRowid() == null
                && side.table().identifyingKeys().stream()
                        .anyMatch(own -> foldedTerms(own.terms()).equals(foldedTerms(key)))
                && key.stream()
                        .noneMatch(term -> database.hasRow(
                                "SELECT 1 FROM " + side.sql() + " WHERE " + term.sql() + " IS NULL LIMIT 1"));
    }

    private static Set<String> foldedTerms(List<Term> terms) {
        return terms.stream().map(term -> Sql.fold(term.collated())).collect(toSet());
    }

    private static String sql(TablePair pair, Side side, Term term) {
        return pair.findSql(side, requireNonNull(term.column()))
                .orElseThrow(() -> Failure.usage(
                        "only one version of " + pair.name() + " has the column " + term.label(),
                        "Choose another --key."));
    }

    /** For a key without a unique index: lists each side's keys, and numbers the rows that share one. */
    private record Numbering(
            TablePair pair,
            List<Term> key,
            BiFunction<Side, Term, String> valueSql,
            boolean mustIdentify,
            ComparisonConnection connection) {
        Pairing pairing() {
            String oldKeys = list(pair.before(), "OLD");
            String newKeys = list(pair.after(), "NEW");
            return new Pairing(
                    join(newKeys, pair.after(), "n", oldKeys, pair.before(), "o"),
                    join(oldKeys, pair.before(), "o", newKeys, pair.after(), "n"));
        }

        private String join(String keys, Side side, String alias, String otherKeys, Side other, String otherAlias) {
            String equal = Sql.join(keyColumns(), column -> "b." + column + " IS a." + column, " AND ");
            return keys + " a CROSS JOIN " + side.sql() + " " + alias + " ON "
                    + side.address().matches(alias, "a", ADDRESS_PREFIX)
                    + " LEFT JOIN " + otherKeys + " b ON " + equal + " AND b.ordinal = a.ordinal"
                    + " LEFT JOIN " + other.sql() + " " + otherAlias + " ON "
                    + other.address().matches(otherAlias, "b", ADDRESS_PREFIX);
        }

        private String list(Side side, String label) {
            List<String> collated = IntStream.range(0, key.size())
                    .mapToObj(i -> keyColumns().get(i)
                            + (usesSortKey(key.get(i))
                                    ? " COLLATE BINARY"
                                    : connection.collate(key.get(i).collation())))
                    .toList();
            String addressColumns = side.address().columns(ADDRESS_PREFIX);
            String keys =
                    connection.createTable(List.of(String.join(", ", collated), addressColumns, "ordinal INTEGER"));
            String values = key.stream()
                    .map(term -> usesSortKey(term)
                            ? AndroidSqlite.sortKey(valueSql.apply(side, term), term.collation())
                            : valueSql.apply(side, term))
                    .collect(joining(", "));
            connection
                    .database()
                    .execute("WITH \"keys#\"(" + String.join(", ", keyColumns()) + ", "
                            + addressColumns
                            + ") AS (SELECT "
                            + values + ", " + side.address().of("t") + " FROM " + side.sql() + " t) INSERT INTO " + keys
                            + " SELECT *, row_number() OVER (PARTITION BY " + String.join(", ", collated) + " ORDER BY "
                            + addressColumns + ") FROM \"keys#\"");
            if (mustIdentify) {
                refuseRepeats(keys, side, label);
            }
            connection.createIndex(
                    keys,
                    Stream.concat(keyColumns().stream(), Stream.of("ordinal")).toList());
            return keys;
        }

        /** A large sort under one of Android's collations would fill the heap. */
        private static boolean usesSortKey(Term term) {
            return AndroidSqlite.isCollation(term.collation());
        }

        private void refuseRepeats(String keys, Side side, String label) {
            String sql = "SELECT "
                    + key.stream().map(term -> valueSql.apply(side, term)).collect(joining(", ")) + " FROM " + keys
                    + " a CROSS JOIN " + side.sql() + " t ON " + side.address().matches("t", "a", ADDRESS_PREFIX)
                    + " WHERE a.ordinal = 2 AND "
                    + Sql.join(keyColumns(), column -> "a." + column + " NOTNULL", " AND ");
            Optional<Value[]> repeated = connection.database().findFirst(sql, row -> row.values(0, key.size()));
            if (repeated.isPresent()) {
                throw Failure.usage(
                        "--key does not identify the rows of " + pair.name() + ": " + label + " has several with "
                                + IntStream.range(0, key.size())
                                        .mapToObj(i -> key.get(i).label() + " = " + repeated.get()[i].literal())
                                        .collect(joining(" and ")),
                        "Add a column to --key. `rowkeep keys-check --suggest` finds columns that would do.");
            }
        }

        private List<String> keyColumns() {
            return IntStream.range(0, key.size()).mapToObj(i -> "key" + i).toList();
        }
    }
}
