package dev.rowkeep.inspect.audit;

import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.ChildKey;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import java.util.List;
import java.util.Optional;

/** Finds the foreign keys for which SQLite has no index that it can use. */
record ChildIndexCheck(AuditedTable audited, Table table, ForeignKey reference, ChildKey key) {
    static List<Finding> check(AuditedTable audited) {
        return audited.checkEach(
                audited.table().foreignKeys(),
                reference -> audited.findParentKey(reference)
                        .map(sound -> ChildKey.of(audited.schema(), reference))
                        .flatMap(key -> new ChildIndexCheck(audited, audited.table(), reference, key).find()));
    }

    private Optional<Finding> find() {
        List<Term> searchable = key.terms().stream()
                .filter(term -> !key.unsearchable().contains(term.column()))
                .toList();
        boolean hasRowid = reference.columns().stream().map(table::column).anyMatch(table::isRowidAlias);
        if (hasRowid || hasIndex(searchable)) {
            return Optional.empty();
        }
        String scans = "deleting a row of " + reference.parent() + " scans this whole table.";
        if (!key.unsearchable().isEmpty()) {
            return finding(
                    "The parent key is a number, but " + AuditedTable.describe(key.unsearchable())
                            + " is not declared as one. SQLite can use no index on it, so " + scans,
                    retype());
        }
        boolean hasOwnCollation =
                key.terms().stream().allMatch(term -> term.collatedIfNeeded().equals(term.sql()));
        return finding(
                "No index starts with " + AuditedTable.columnList(reference.columns())
                        + (hasOwnCollation ? "" : " under the parent key's collation") + ", so " + scans,
                Fix.of("Add one.", createIndex()));
    }

    private Optional<Finding> finding(String message, Fix fix) {
        return Optional.of(audited.finding(Finding.Code.UNINDEXED_FOREIGN_KEY, reference.columns(), message, fix));
    }

    /** A script is offered only where the new type changes no value, and does not make the column the rowid. */
    private Fix retype() {
        Column column = key.unsearchable().get(0);
        if (key.unsearchable().size() > 1
                || column.isGenerated()
                || table.primaryKeyColumns().equals(List.of(column))
                || !hasIntegerParent(column)
                || audited.hasRow("typeof(" + column.quoted() + ") NOT IN ('integer', 'null')")) {
            return audited.byHand(
                    "Rebuild the table with the parent key's type there, and then add any missing index.");
        }
        List<String> script = RebuildScript.withIntegerType(audited, column);
        String advice = "Rebuild the table with " + column.name() + " declared INTEGER, and indexed.";
        return RebuildScript.offer(
                audited, new Fix(advice, hasIndex(key.terms()) ? List.of(script) : List.of(script, createIndex())));
    }

    private boolean hasIntegerParent(Column column) {
        String parent = reference.parentColumns().get(reference.columns().indexOf(column.name()));
        return audited.schema().table(reference.parent()).column(parent).affinity() == Affinity.INTEGER;
    }

    private List<String> createIndex() {
        return audited.createIndex("INDEX", key.terms());
    }

    private boolean hasIndex(List<Term> usable) {
        String notNull = reference.columns().get(0) + " IS NOT NULL";
        return table.indexes().stream()
                .filter(index -> index.where() == null || index.where().equalsIgnoreCase(notNull))
                .anyMatch(index -> {
                    long leading =
                            index.terms().stream().takeWhile(usable::contains).count();
                    return leading >= key.terms().size()
                            || (index.unique() && leading == index.terms().size());
                });
    }
}
