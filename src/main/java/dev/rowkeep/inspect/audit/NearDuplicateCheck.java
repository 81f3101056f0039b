package dev.rowkeep.inspect.audit;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Key;
import dev.rowkeep.sqlite.NormalizedKey;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Finds keys that SQLite tells apart, though a person would not: 'ab' and 'AB ', 7 and '7', or two spellings of 'é'. */
final class NearDuplicateCheck {
    private NearDuplicateCheck() {}

    static List<Finding> check(AuditedTable audited) {
        List<List<Column>> keys = audited.table().identifyingKeys().stream()
                .map(Key::columns)
                .distinct()
                .toList();
        return check(audited, keys);
    }

    static List<Finding> check(AuditedTable audited, List<List<Column>> keys) {
        List<Finding> findings = audited.checkEach(keys, columns -> findNearDuplicates(audited, columns));
        findings.addAll(audited.checkEach(keys, columns -> findLookAlikes(audited, columns)));
        return findings;
    }

    private static Optional<Finding> findLookAlikes(AuditedTable audited, List<Column> columns) {
        return find(
                audited,
                Finding.Code.LOOK_ALIKE_KEY,
                columns,
                column -> normalized(audited, column),
                " look the same, and differ only in how accents are encoded, in no-break spaces or in invisible characters."
                        + " An upsert with --normalize cannot tell which of them is meant.");
    }

    private static Optional<Finding> findNearDuplicates(AuditedTable audited, List<Column> columns) {
        return find(
                audited,
                Finding.Code.NEAR_DUPLICATE_KEY,
                columns,
                column -> folded(audited, column),
                " differ only in letter case, outer spaces or storage class."
                        + " If they mean the same thing, an upsert updates one and leaves the other stale.");
    }

    /** Finds the rows whose keys are equal once each column is replaced by its expression. */
    private static Optional<Finding> find(
            AuditedTable audited,
            Finding.Code code,
            List<Column> columns,
            Function<Column, String> expression,
            String message) {
        List<String> folded = columns.stream().map(expression).toList();
        if (folded.equals(columns.stream().map(Column::quoted).toList())) {
            return Optional.empty();
        }
        String condition = ProposedKey.noNull(columns);
        return audited.findingIfAny(
                code,
                columns,
                audited.rows(columns).repeating(folded, condition),
                "Values of " + AuditedTable.describe(columns) + message,
                () -> Fix.of(
                        "List them, and merge those that are the same thing.",
                        audited.listRepeating(folded, condition)));
    }

    /** The cheapest expression under which near-duplicates are equal. A column of only numbers or only blobs has none. */
    private static String folded(AuditedTable audited, Column column) {
        String name = column.quoted();
        if (audited.table().isRowidAlias(column)
                || !audited.hasRow(name + " >= '' COLLATE BINARY")
                || !audited.hasRow(name + " < x'' COLLATE BINARY")) {
            return name;
        }
        String trimmed = "trim(" + name + ", char(32, 9, 10, 13";
        return hasNonAscii(audited, column) ? "casefold(" + trimmed + ", 160)))" : trimmed + ")) COLLATE NOCASE";
    }

    private static String normalized(AuditedTable audited, Column column) {
        if (audited.table().isRowidAlias(column) || !hasNonAscii(audited, column)) {
            return column.quoted();
        }
        return NormalizedKey.FUNCTION + "(" + column.quoted() + ")"
                + (Sql.sameName(column.collation(), "NOCASE") ? " COLLATE NOCASE" : "");
    }

    private static boolean hasNonAscii(AuditedTable audited, Column column) {
        return audited.hasRow("length(%1$s) <> octet_length(%1$s)".formatted(column.quoted()));
    }
}
