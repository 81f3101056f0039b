package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Index;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;

/**
 * Compares each unique index with its table. Unlike integrity_check, this yields rowids, and is not stopped by
 * another index that needs a missing function. Other indexes are checked only against Android's rules for text.
 */
final class IndexCheck {
    private final AuditedTable audited;
    private final Table table;
    private final Key key;
    private final Index index;
    private final String covered;
    private final String complete;

    private IndexCheck(AuditedTable audited, Key key, Index index) {
        this.audited = audited;
        this.table = audited.table();
        this.key = key;
        this.index = index;
        this.covered = "(" + key.findWhere().orElse("1") + ")";
        this.complete = key.terms().stream()
                .map(term -> "(" + term.sql() + ") IS NOT NULL")
                .collect(joining(" AND ", index.where() == null ? "" : covered + " AND ", ""));
    }

    static List<Finding> check(AuditedTable audited) {
        List<String> unsound = AndroidSqlite.of(audited.database())
                .findUnsoundIndexes(audited.table().name());
        return audited.checkEach(audited.table().indexes(), index -> {
            String caution = unsound.contains(index.name()) ? AndroidSqlite.DOUBT + " " : "";
            return audited.table().keys().stream()
                    .filter(key -> index.equals(key.index()))
                    .findFirst()
                    .flatMap(key -> new IndexCheck(audited, key, index).find(caution))
                    .or(() ->
                            caution.isEmpty() ? Optional.empty() : Optional.of(unlikeAndroid(audited, index, caution)));
        });
    }

    private static Finding unlikeAndroid(AuditedTable audited, Index index, String caution) {
        return audited.finding(
                Finding.Code.CORRUPT_INDEX,
                index.terms().stream().map(Term::label).toList(),
                "The index " + index.name()
                        + " was not built by Android's rules for text. On a device, lookups miss rows,"
                        + " and Android may delete the file as corrupt.",
                reindex(audited, index, caution));
    }

    private static Fix reindex(AuditedTable audited, Index index, String caution) {
        return Fix.of(
                caution + (caution.isEmpty() ? "Rebuild" : "Otherwise rebuild")
                        + " the index, and check again before trusting other findings.",
                audited.commands().write("REINDEX " + Sql.quote(index.name())));
    }

    /** @param caution what to rule out before any fix; empty unless the index disagrees with Android's rules */
    private Optional<Finding> find(String caution) {
        FaultyRows lost = lostRows();
        long surplus = count("INDEXED BY " + Sql.quote(index.name())) - count("NOT INDEXED");
        if (!lost.exist() && surplus == 0) {
            return Optional.empty();
        }
        String fault = lost.exist()
                ? " does not lead to every row of its table. Lookups miss those rows, and duplicates can get in."
                : " and its table differ by " + Math.abs(surplus)
                        + " in their number of entries, so lookups through it go wrong.";
        return Optional.of(audited.finding(
                Finding.Code.CORRUPT_INDEX,
                key.labels(),
                lost,
                "The unique index " + index.name() + fault,
                fix(surplus, caution)));
    }

    /** The rows for whose key the index finds no row, or another one. */
    private FaultyRows lostRows() {
        List<String> identity = table.findRowidSql()
                .map(List::of)
                .orElseGet(() -> table.findPrimaryKey().orElse(key).terms().stream()
                        .map(Term::sql)
                        .toList());
        List<String> terms = key.terms().stream().map(Term::sql).toList();
        RowFinder finder = audited.rows(key.columns());
        String stored = finder.select() + ", " + aliased(terms, "term") + ", " + aliased(identity, "self") + " FROM "
                + table.quoted() + " NOT INDEXED WHERE " + complete;
        String lookup = "SELECT "
                + equal(identity.stream().map(sql -> sql + " COLLATE BINARY").toList(), "self") + " FROM "
                + table.quoted() + " INDEXED BY " + Sql.quote(index.name()) + " WHERE " + covered + " AND "
                + equal(key.terms().stream().map(Term::collated).toList(), "term");
        // Every row is returned, because the driver frees the texts that a collation compared only between rows.
        try (Cursor row =
                audited.database().query("SELECT *, (" + lookup + ") FROM (" + stored + ") AS \"stored row\"")) {
            int found = row.columnNames().size() - 1;
            return finder.collect(row, () -> !row.isTrue(found));
        }
    }

    private long count(String path) {
        // count(*) alone would be answered from whichever B-tree is smallest.
        return audited.database().integer("SELECT sum(1) FROM " + table.quoted() + " " + path + " WHERE " + covered);
    }

    private Fix fix(long surplus, String caution) {
        if (surplus > 0 && index.where() == null) {
            return Fix.of(
                    "The table may have lost rows that only the index still holds, and REINDEX would erase them."
                            + " Copy the file and check it before you rebuild the index.",
                    audited.commands().checkIntegrity());
        }
        List<String> terms = key.terms().stream()
                .map(term -> AndroidSqlite.sortKey("(" + term.sql() + ")", term.collation()))
                .toList();
        if (audited.rows(key.columns())
                .withoutIndexes()
                .repeating(terms, complete)
                .exist()) {
            String list = Sql.join(key.terms(), Term::sql, ", ");
            String rowids = table.findRowidSql()
                    .map(rowid -> ", group_concat(" + rowid + ") AS rowids")
                    .orElse("");
            return Fix.of(
                    caution + "Duplicates got in already. List them, delete the wrong ones by rowid, then REINDEX.",
                    audited.commands()
                            .read("SELECT " + list + rowids
                                    + RowFinder.groups(audited.quoted() + " NOT INDEXED", terms, complete)));
        }

        return reindex(audited, index, caution);
    }

    private static String aliased(List<String> expressions, String prefix) {
        return Sql.join(
                expressions.size(), i -> "(" + expressions.get(i) + ") AS " + Sql.quote(prefix + " " + i), ", ");
    }

    private static String equal(List<String> expressions, String prefix) {
        return Sql.join(
                expressions.size(),
                i -> expressions.get(i) + " IS \"stored row\"." + Sql.quote(prefix + " " + i),
                " AND ");
    }
}
