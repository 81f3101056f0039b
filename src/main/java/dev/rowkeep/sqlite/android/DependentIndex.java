package dev.rowkeep.sqlite.android;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.SqliteFailure;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * An index whose entries depend on Android's collations or functions.
 *
 * <p>Its check reads each entry once. integrity_check would search the index for every row, and stops at 100 faults.
 *
 * @param where the condition of a partial index, or "1"
 * @param needs the names of those collations and functions, in upper case
 */
record DependentIndex(String table, String name, boolean unique, List<Term> terms, String where, Set<String> needs) {
    /** A key column or expression of the index. */
    record Term(String sql, String collation, boolean descending) {
        String sorting() {
            return sql + " COLLATE " + Sql.quote(collation) + (descending ? " DESC" : "");
        }
    }

    /** Reads the schema. Functions count only if Android's have replaced SQLite's. */
    static List<DependentIndex> findAll(Database database, boolean withFunctions) {
        // An index inherits its column's collation without naming it, so only the pragma can tell.
        String sql = """
                SELECT t.name, i.name, i."unique", (SELECT sql FROM main.sqlite_master WHERE name = i.name AND type = 'index'), t.sql
                FROM main.sqlite_master t, pragma_index_list(t.name, 'main') i
                WHERE t.type = 'table' AND t.rootpage AND (? OR EXISTS (
                  SELECT 1 FROM pragma_index_xinfo(i.name, 'main') WHERE key AND coll COLLATE NOCASE IN ('LOCALIZED', 'PHONEBOOK', 'UNICODE')))""";
        return database.list(sql, row -> read(database, row, withFunctions), Value.of(withFunctions ? 1 : 0)).stream()
                .filter(index -> !index.needs.isEmpty())
                .toList();
    }

    /** When the locale has changed, Android runs REINDEX LOCALIZED, which rebuilds each index with such a term. */
    boolean isRebuiltByAndroid() {
        return needs.contains(IcuCollation.LOCALIZED);
    }

    /** Whether the entries are those that this connection would make, in the order that it would give them. */
    boolean isSound(Database database) {
        boolean usesFunctions = !Collections.disjoint(needs, IcuFunctions.NAMES);
        boolean usesCollations = !Collections.disjoint(needs, IcuCollation.NAMES);
        return orTrueIfUnreadable(() -> (!usesCollations || isInOrder(database))
                && (!usesFunctions || checksum(database, entries()) == checksum(database, select("NOT INDEXED"))));
    }

    /** Whether an entry has a text with such a character under one of these collations. */
    boolean holds(Database database, Collection<String> collations, IntPredicate character) {
        return orTrueIfUnreadable(() -> scanFor(database, collations, character));
    }

    /** An index that also needs something that only its app has cannot be read here, but nor can it be written. */
    private static boolean orTrueIfUnreadable(BooleanSupplier readIndex) {
        try {
            return readIndex.getAsBoolean();
        } catch (SqliteFailure failure) {
            failure.requireLimitedToStatement();
            return true;
        }
    }

    private boolean scanFor(Database database, Collection<String> collations, IntPredicate character) {
        try (Cursor entry = database.query(entries())) {
            while (entry.next()) {
                for (int i = 0; i < terms.size(); i++) {
                    if (collations.contains(terms.get(i).collation())
                            && entry.value(i) instanceof Value.Text text
                            && text.value().codePoints().anyMatch(character)) {
                        return true;
                    }
                }
            }
            return false;
        }
    }

    /** @param found a row of the query in {@link #findAll} */
    private static DependentIndex read(Database database, Cursor found, boolean withFunctions) {
        String table = found.text(0);
        String name = found.text(1);
        String sql = found.text(3);
        List<Token> tokens = Token.split(sql);
        int open = TokenLists.indexOf(tokens, 0, token -> token.is("("));
        int close = TokenLists.indexOf(tokens, open, token -> token.is(")") && token.depth() == 0);
        List<List<Token>> written =
                tokens.isEmpty() ? List.of() : TokenLists.splitAtCommas(tokens.subList(open + 1, close));
        List<Term> terms = database.list(
                "SELECT seqno, name, coll, \"desc\" FROM pragma_index_xinfo(?, 'main') WHERE key",
                row -> new Term(
                        row.findText(1)
                                .map(Sql::quote)
                                .orElseGet(() -> TokenLists.text(
                                        sql, TokenLists.withoutDirection(written.get((int) row.integer(0))))),
                        row.text(2).toUpperCase(Locale.ROOT),
                        row.isTrue(3)),
                Value.of(name));
        String where = close + 2 < tokens.size() ? TokenLists.text(sql, tokens.subList(close + 2, tokens.size())) : "1";

        Set<String> needs = new TreeSet<>();
        terms.stream().map(Term::collation).filter(IcuCollation.NAMES::contains).forEach(needs::add);
        if (withFunctions) {
            List<Token> used = Token.split(terms.stream().map(Term::sql).collect(joining(",")) + "," + where);
            needs.addAll(functionsIn(used));
            if (namesVirtualColumn(database, table, used)) {
                needs.addAll(functionsIn(Token.split(found.text(4))));
            }
        }
        return new DependentIndex(table, name, found.isTrue(2), terms, where, needs);
    }

    private static List<String> functionsIn(List<Token> tokens) {
        return IcuFunctions.NAMES.stream()
                .filter(function -> tokens.stream()
                        .anyMatch(
                                token -> token.type() != Token.Type.STRING && Sql.sameName(token.unquoted(), function)))
                .toList();
    }

    private static boolean namesVirtualColumn(Database database, String table, List<Token> tokens) {
        return database
                .texts("SELECT name FROM pragma_table_xinfo(?, 'main') WHERE hidden = 2", Value.of(table))
                .stream()
                .anyMatch(column -> tokens.stream().anyMatch(token -> Sql.sameName(token.unquoted(), column)));
    }

    private String select(String access) {
        return "SELECT " + Sql.join(terms, Term::sql, ", ") + " FROM main." + Sql.quote(table) + " " + access
                + " WHERE " + where;
    }

    /** SQLite takes an indexed expression's value from the index, and does not compute it again. */
    private String entries() {
        return select("INDEXED BY " + Sql.quote(name)) + " ORDER BY " + Sql.join(terms, Term::sorting, ", ");
    }

    /** A checksum of the rows that does not depend on their order. */
    private long checksum(Database database, String query) {
        long sum = 0;
        try (Cursor row = database.query(query)) {
            while (row.next()) {
                long hash = Arrays.hashCode(row.values(0, terms.size())) * 0x9E3779B97F4A7C15L + 1;
                sum += hash ^ (hash >>> 29);
            }
        }
        return sum;
    }

    private boolean isInOrder(Database database) {
        List<Statement> comparisons = terms.stream()
                .map(term -> database.statement("""
                        SELECT CASE WHEN ?1 IS NULL OR ?2 IS NULL THEN (?2 IS NULL) - (?1 IS NULL)
                        WHEN ?1 < ?2 COLLATE %1$s THEN -1 ELSE ?1 > ?2 COLLATE %1$s END""".formatted(Sql.quote(term.collation()))))
                .toList();
        try (Cursor entry = database.query(entries())) {
            Value[] previous = null;
            while (entry.next()) {
                Value[] current = entry.values(0, terms.size());
                long order = previous == null ? -1 : compare(previous, current, comparisons);
                if (order > 0 || (order == 0 && unique && Stream.of(current).noneMatch(Value::isNull))) {
                    return false;
                }
                previous = current;
            }
            return true;
        }
    }

    private long compare(Value[] first, Value[] second, List<Statement> comparisons) {
        for (int i = 0; i < first.length; i++) {
            long order = comparisons.get(i).integer(first[i], second[i]);
            if (order != 0) {
                return terms.get(i).descending() ? -order : order;
            }
        }
        return 0;
    }
}
