package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.sqlite.NormalizedKey;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the rows that lack a parent. It offers to clear or delete them only where they look like leftovers. */
record OrphanRowCheck(AuditedTable audited, ForeignKey reference) {
    /** From this many on, a majority of orphans points to lost parents. */
    private static final int MANY = 10;

    static List<Finding> check(AuditedTable audited) {
        return audited.checkEach(
                audited.table().foreignKeys(), reference -> new OrphanRowCheck(audited, reference).find());
    }

    private Optional<Finding> find() {
        if (audited.schema().findEntry(reference.parent()).isEmpty()) {
            String condition = ParentKey.needsParent(reference);
            return finding(
                    audited.rows(columns()).where(condition),
                    () -> Fix.of(
                            "The parent table is missing, so these rows may be sound. Bring it back first. This lists them.",
                            audited.list(condition)));
        }
        return audited.findParentKey(reference).flatMap(key -> {
            FaultyRows rows = audited.rows(columns()).where(key.lacksParent(""));
            return finding(rows, () -> fix(key, rows.count()));
        });
    }

    private Optional<Finding> finding(FaultyRows rows, Supplier<Fix> fix) {
        return audited.findingIfAny(
                Finding.Code.ORPHAN,
                columns(),
                rows,
                "Values of " + AuditedTable.describe(columns()) + " have no row in " + reference.parent()
                        + ". Joins drop these rows, and they would belong to any parent that later gets such a key.",
                fix);
    }

    private Fix fix(ParentKey key, long orphans) {
        String condition = key.lacksParent("");
        long references = audited.database()
                .integer("SELECT count(*) FROM " + audited.quoted() + " WHERE " + ParentKey.needsParent(reference));
        if (orphans == references || (orphans >= MANY && orphans * 2 > references)) {
            return Fix.of(
                    "Most rows lack their parent, so " + reference.parent()
                            + " may have lost its rows. Restore those first. This lists the orphans.",
                    audited.list(condition));
        }
        if (hasSimilarParent(key)) {
            return Fix.of(
                    "Some nearly match a parent, or the parent's index is corrupt. List the rows and correct them.",
                    audited.list(condition));
        }
        // SQLite does not check a compound foreign key once any of its columns is NULL.
        List<Column> nullable = columns().stream().filter(this::isNullable).toList();
        String cleared = nullable.stream()
                .filter(this::servesNoOtherForeignKey)
                .map(column -> column.quoted() + " = NULL")
                .collect(joining(", "));
        if (!cleared.isEmpty() && audited.canUpdate()) {
            return Fix.of(
                    "Add the missing parents, or clear the references.",
                    audited.change("UPDATE " + audited.quoted() + " SET " + cleared + " WHERE " + condition));
        }
        return nullable.isEmpty() && audited.canDelete()
                ? Fix.of(
                        "Add the missing parents, or delete these rows.",
                        audited.change("DELETE FROM " + audited.quoted() + " WHERE " + condition))
                : Fix.of("List the rows, then add their parents or correct them.", audited.list(condition));
    }

    /** Whether a scan of the parent table finds an orphan's key, ignoring case, outer spaces and storage class. */
    private boolean hasSimilarParent(ParentKey key) {
        String parents = "SELECT " + folded(reference.parentColumns()) + " FROM " + Sql.quote(reference.parent())
                + " NOT INDEXED";
        return audited.hasRow(key.lacksParent("") + " AND (" + folded(reference.columns()) + ") IN (" + parents + ")");
    }

    private static String folded(List<String> columns) {
        return Sql.join(
                columns, column -> "casefold(trim(" + NormalizedKey.FUNCTION + "(" + Sql.quote(column) + ")))", ", ");
    }

    private boolean isNullable(Column column) {
        return !column.notNull()
                && !column.isGenerated()
                && !audited.table().primaryKeyColumns().contains(column);
    }

    /** Clearing a column that another foreign key uses, on either side, would cut a sound reference. */
    private boolean servesNoOtherForeignKey(Column column) {
        return Stream.concat(
                        audited.table().foreignKeys().stream()
                                .filter(other -> other.id() != reference.id())
                                .map(ForeignKey::columns),
                        audited.schema().referencesTo(audited.table()).stream().map(ForeignKey::parentColumns))
                .flatMap(List::stream)
                .noneMatch(name -> Sql.sameName(name, column.name()));
    }

    private List<Column> columns() {
        return reference.columns().stream().map(audited.table()::column).toList();
    }
}
