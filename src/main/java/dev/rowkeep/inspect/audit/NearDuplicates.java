package dev.rowkeep.inspect.audit;

import dev.rowkeep.inspect.finding.Finding;
import dev.rowkeep.inspect.finding.Fix;
import dev.rowkeep.inspect.keys.Offenders;
import dev.rowkeep.inspect.keys.ProposedKey;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import java.util.List;
import java.util.Optional;

/** Keys that SQLite tells apart, though a person would not: 'ab' and 'AB ', or 7 and '7'. */
final class NearDuplicates {
    private NearDuplicates() {}

    static List<Finding> check(Subject subject) {
        return subject.table().keys().stream()
                .filter(Key::identifiesRows)
                .map(Key::columns)
                .distinct()
                .flatMap(columns -> find(subject, columns).stream())
                .toList();
    }

    static Optional<Finding> find(Subject subject, List<Column> columns) {
        List<String> loose =
                columns.stream().map(column -> loosely(subject, column)).toList();
        if (loose.equals(columns.stream().map(Column::quoted).toList())) {
            return Optional.empty();
        }
        Offenders rows = subject.rows(columns).repeating(loose, ProposedKey.noNull(columns));
        if (!rows.exist()) {
            return Optional.empty();
        }
        List<String> names = Subject.names(columns);
        return Optional.of(subject.finding(
                Finding.Code.NEAR_DUPLICATE_KEY,
                names,
                rows,
                "Values of " + Subject.phrase(names) + " differ only in letter case, outer spaces or storage class."
                        + " If they mean the same thing, an upsert updates one and leaves the other stale.",
                Fix.of(
                        "List them, and merge those that are the same thing.",
                        subject.listRepeating(loose, ProposedKey.noNull(columns)))));
    }

    /** The cheapest expression that makes this column's look-alikes equal. Numbers alone, or blobs alone, have none. */
    private static String loosely(Subject subject, Column column) {
        String name = column.quoted();
        if (subject.table().findRowidAlias().equals(Optional.of(column))
                || !hasRow(subject, name + " >= '' COLLATE BINARY")
                || !hasRow(subject, name + " < x'' COLLATE BINARY")) {
            return name;
        }
        boolean beyondAscii = hasRow(subject, "length(" + name + ") <> octet_length(" + name + ")");
        return (beyondAscii ? "casefold" : "lower") + "(trim(" + name + ", char(32, 9, 10, 13"
                + (beyondAscii ? ", 160" : "") + ")))";
    }

    private static boolean hasRow(Subject subject, String condition) {
        return subject.database().integer("SELECT 1 FROM " + subject.table().quoted() + " WHERE " + condition) == 1;
    }
}
