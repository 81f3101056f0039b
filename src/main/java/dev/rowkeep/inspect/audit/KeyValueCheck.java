package dev.rowkeep.inspect.audit;

import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds NULLs in a primary or proposed key, and duplicates in a proposed key. */
final class KeyValueCheck {
    private KeyValueCheck() {}

    static List<Finding> checkPrimaryKey(AuditedTable audited) {
        return audited.table().findPrimaryKey().flatMap(key -> findNulls(audited, key.columns())).stream()
                .toList();
    }

    static List<Finding> checkProposedKey(AuditedTable audited, List<Column> columns) {
        List<Finding> findings = new ArrayList<>();
        findNulls(audited, columns).ifPresent(findings::add);
        findDuplicates(audited, columns).ifPresent(findings::add);
        if (findings.isEmpty()
                && audited.table().keys().stream()
                        .noneMatch(key -> key.columns().equals(columns))) {
            findings.addAll(NearDuplicateCheck.check(audited, List.of(columns)));
        }
        return findings;
    }

    private static Optional<Finding> findNulls(AuditedTable audited, List<Column> columns) {
        FaultyRows rows = new ProposedKey(audited.database(), audited.table(), columns).nulls();
        return audited.findingIfAny(
                Finding.Code.NULL_KEY,
                columns,
                rows,
                "The key " + AuditedTable.describe(columns)
                        + " holds NULL. NULL equals nothing, so no lookup or upsert finds"
                        + " such a row, and each import adds it again.",
                () -> fillNulls(audited, columns));
    }

    private static Fix fillNulls(AuditedTable audited, List<Column> columns) {
        Table table = audited.table();
        List<Column> nullable =
                columns.stream().filter(column -> !column.notNull()).toList();
        String condition = ProposedKey.anyNull(nullable);
        boolean free = nullable.stream().allMatch(column -> takesAnyValue(table, column));
        if (!audited.canUpdate() || table.findRowidSql().isEmpty() || !free) {
            return Fix.of("List the rows, then give each a key or delete it.", audited.list(condition));
        }
        String assignments = Sql.join(
                nullable,
                column -> column.quoted() + " = ifnull(" + column.quoted() + ", " + placeholder(audited, column) + ")",
                ", ");
        String[] options = nullable.stream().anyMatch(KeyValueCheck::isText)
                ? new String[] {"--param", "prefix=missing-"}
                : new String[0];
        return Fix.of(
                "Give each row its true key, or make one up from its rowid.",
                audited.change("UPDATE " + audited.quoted() + " SET " + assignments + " WHERE " + condition, options));
    }

    private static boolean takesAnyValue(Table table, Column column) {
        return !column.isGenerated()
                && table.foreignKeys().stream().noneMatch(key -> key.columns().contains(column.name()))
                && !table.hasCheck();
    }

    private static String placeholder(AuditedTable audited, Column column) {
        String rowid = audited.table().findRowidSql().orElseThrow();
        return isText(column)
                ? ":prefix || " + rowid
                : "(SELECT ifnull(max(CAST(" + column.quoted() + " AS INTEGER)), 0) FROM " + audited.quoted() + ") + "
                        + rowid;
    }

    private static boolean isText(Column column) {
        return column.affinity() == Affinity.TEXT || column.affinity() == Affinity.NONE;
    }

    private static Optional<Finding> findDuplicates(AuditedTable audited, List<Column> columns) {
        FaultyRows rows = new ProposedKey(audited.database(), audited.table(), columns).duplicates();
        return audited.findingIfAny(
                Finding.Code.DUPLICATE_KEY,
                columns,
                rows,
                "Values of " + AuditedTable.describe(columns)
                        + " repeat, so it is no key: an upsert by it could not tell which row is meant.",
                () -> dropRepeats(audited, columns));
    }

    private static Fix dropRepeats(AuditedTable audited, List<Column> columns) {
        List<String> quoted = ProposedKey.comparable(columns);
        Optional<String> rowid = audited.table().findRowidSql();
        if (rowid.isPresent() && audited.canDelete() && areWholeCopies(audited, columns)) {
            // NOT INDEXED, because a row that a corrupt index has lost would be deleted as a repeat.
            return Fix.of(
                    "The repeats are exact copies. If each is one thing stored twice, and not two equal things, delete all but the first.",
                    audited.change(
                            "DELETE FROM %1$s WHERE %2$s AND %3$s NOT IN (SELECT min(%3$s) FROM %1$s NOT INDEXED GROUP BY %4$s)"
                                    .formatted(
                                            audited.quoted(),
                                            ProposedKey.noNull(columns),
                                            rowid.get(),
                                            String.join(", ", quoted))));
        }
        return Fix.of(
                "Look for another key with --suggest, or list the rows and merge those that are the same thing.",
                audited.listRepeating(quoted, ProposedKey.noNull(columns)));
    }

    /** Whether the rows that share a key agree in every column, in storage class too, so that no value would be lost. */
    private static boolean areWholeCopies(AuditedTable audited, List<Column> key) {
        String groups = "SELECT 1"
                + RowFinder.groups(
                        audited.table().quoted() + " NOT INDEXED",
                        ProposedKey.comparable(key),
                        ProposedKey.noNull(key));
        return audited.table().columns().stream()
                .map(column -> " AND (count(DISTINCT %1$s COLLATE BINARY) > 1 OR count(DISTINCT typeof(%1$s)) > 1)"
                        .formatted(column.quoted()))
                .noneMatch(differs -> audited.database().integer(groups + differs) == 1);
    }
}
