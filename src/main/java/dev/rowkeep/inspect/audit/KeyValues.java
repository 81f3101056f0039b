package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.finding.Finding;
import dev.rowkeep.inspect.finding.Fix;
import dev.rowkeep.inspect.keys.Offenders;
import dev.rowkeep.inspect.keys.ProposedKey;
import dev.rowkeep.inspect.keys.RowFinder;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** NULLs in a primary or a proposed key, and repeats in a proposed one. */
final class KeyValues {
    private KeyValues() {}

    static List<Finding> checkPrimaryKey(Subject subject) {
        return subject.table().findPrimaryKey().flatMap(key -> findNulls(subject, key.columns())).stream()
                .toList();
    }

    static List<Finding> checkProposedKey(Subject subject, List<Column> columns) {
        List<Finding> findings = new ArrayList<>();
        findNulls(subject, columns).ifPresent(findings::add);
        findDuplicates(subject, columns).ifPresent(findings::add);
        if (findings.isEmpty()
                && subject.table().keys().stream()
                        .noneMatch(key -> key.columns().equals(columns))) {
            NearDuplicates.find(subject, columns).ifPresent(findings::add);
        }
        return findings;
    }

    private static Optional<Finding> findNulls(Subject subject, List<Column> columns) {
        Offenders rows = new ProposedKey(subject.database(), subject.table(), columns).nulls();
        if (!rows.exist()) {
            return Optional.empty();
        }
        List<String> names = Subject.names(columns);
        return Optional.of(subject.finding(
                Finding.Code.NULL_KEY,
                names,
                rows,
                "The key " + Subject.phrase(names) + " holds NULL. NULL equals nothing, so no lookup or upsert finds"
                        + " such a row, and each import adds it again.",
                fillNulls(subject, columns)));
    }

    private static Fix fillNulls(Subject subject, List<Column> columns) {
        Table table = subject.table();
        List<Column> nullable =
                columns.stream().filter(column -> !column.notNull()).toList();
        String condition = ProposedKey.anyNull(nullable);
        boolean free = nullable.stream().allMatch(column -> takesAnyValue(table, column));
        if (table.type() != Table.Type.TABLE || table.findRowidSql().isEmpty() || !free) {
            return Fix.of("List the rows, then give each a key or delete it.", subject.list(condition));
        }
        String assignments = nullable.stream()
                .map(column ->
                        column.quoted() + " = ifnull(" + column.quoted() + ", " + placeholder(subject, column) + ")")
                .collect(joining(", "));
        String[] options = nullable.stream().anyMatch(KeyValues::isText)
                ? new String[] {"--param", "prefix=missing-"}
                : new String[0];
        return Fix.of(
                "Give each row its true key, or make one up from its rowid.",
                subject.change("UPDATE " + subject.quoted() + " SET " + assignments + " WHERE " + condition, options));
    }

    private static boolean takesAnyValue(Table table, Column column) {
        return !column.isGenerated()
                && table.foreignKeys().stream().noneMatch(key -> key.columns().contains(column.name()))
                && Token.stream(table.sql()).noneMatch(token -> token.is("CHECK"));
    }

    private static String placeholder(Subject subject, Column column) {
        String rowid = subject.table().findRowidSql().orElseThrow();
        return isText(column)
                ? ":prefix || " + rowid
                : "(SELECT ifnull(max(CAST(" + column.quoted() + " AS INTEGER)), 0) FROM " + subject.quoted() + ") + "
                        + rowid;
    }

    private static boolean isText(Column column) {
        return column.affinity() == Affinity.TEXT || column.affinity() == Affinity.NONE;
    }

    private static Optional<Finding> findDuplicates(Subject subject, List<Column> columns) {
        Offenders rows = new ProposedKey(subject.database(), subject.table(), columns).duplicates();
        if (!rows.exist()) {
            return Optional.empty();
        }
        List<String> names = Subject.names(columns);
        return Optional.of(subject.finding(
                Finding.Code.DUPLICATE_KEY,
                names,
                rows,
                "Values of " + Subject.phrase(names) + " repeat, so it is no key: an upsert by it could not tell"
                        + " which row is meant.",
                dropRepeats(subject, columns)));
    }

    private static Fix dropRepeats(Subject subject, List<Column> columns) {
        List<String> quoted = columns.stream().map(Column::quoted).toList();
        Optional<String> rowid = subject.table().findRowidSql();
        if (rowid.isPresent() && subject.canDelete() && areWholeCopies(subject, columns)) {
            return Fix.of(
                    "The repeats are exact copies. Delete all but the first of each.",
                    subject.change(
                            "DELETE FROM %1$s WHERE %2$s AND %3$s NOT IN (SELECT min(%3$s) FROM %1$s GROUP BY %4$s)"
                                    .formatted(
                                            subject.quoted(),
                                            ProposedKey.noNull(columns),
                                            rowid.get(),
                                            String.join(", ", quoted))));
        }
        return Fix.of(
                "Look for another key with --suggest, or list the rows and merge those that are the same thing.",
                subject.listRepeating(quoted, ProposedKey.noNull(columns)));
    }

    /** Whether the rows that share a key agree in everything but their rowid, so that deleting loses nothing. */
    private static boolean areWholeCopies(Subject subject, List<Column> key) {
        Table table = subject.table();
        String names = Sql.quoteAll(Subject.names(key));
        String everything = table.columns().stream()
                .filter(column -> !table.findRowidAlias().equals(Optional.of(column)))
                .map(column -> column.quoted() + " COLLATE BINARY")
                .collect(joining(", "));
        String variants = "(SELECT " + names + " FROM " + table.quoted() + " GROUP BY " + everything + ")";
        return subject.database()
                        .integer("SELECT 1" + RowFinder.groups(variants, List.of(names), ProposedKey.noNull(key)))
                == 0;
    }
}
