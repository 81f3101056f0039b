package dev.rowkeep.inspect.audit;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.finding.Finding;
import dev.rowkeep.inspect.finding.Fix;
import dev.rowkeep.inspect.keys.Offenders;
import dev.rowkeep.inspect.keys.ProposedKey;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Index;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Foreign keys that point at no key, rows that point at no row, and references that no index serves. */
final class ForeignKeys {
    private final Subject subject;
    private final ForeignKey reference;
    private final List<Column> columns;
    private final String phrase;

    private ForeignKeys(Subject subject, ForeignKey reference) {
        this.subject = subject;
        this.reference = reference;
        this.columns = reference.columns().stream().map(subject.table()::column).toList();
        this.phrase = Subject.phrase(reference.columns());
    }

    static List<Finding> check(Subject subject) {
        return subject.table().foreignKeys().stream()
                .flatMap(reference -> new ForeignKeys(subject, reference).findings())
                .toList();
    }

    private Stream<Finding> findings() {
        Optional<ParentKey> key = ParentKey.find(subject, reference);
        if (key.isPresent()) {
            return Stream.concat(
                    findOrphans(" AND NOT EXISTS (" + parentRow(key.get()) + ")").stream(), findUnindexed().stream());
        }
        Optional<Table> parent = ParentKey.findTable(subject.schema(), reference);
        return parent.isPresent()
                ? Stream.of(noKeyIn(parent.get()))
                : Stream.concat(Stream.of(noParentTable()), findOrphans("").stream());
    }

    /** The plus drops the child's affinity, since a foreign key compares by the parent's. */
    private String parentRow(ParentKey key) {
        String alias = Sql.sameName(subject.table().name(), "parent") ? "other" : "parent";
        return IntStream.range(0, columns.size())
                .mapToObj(i -> alias + "." + collated(key.terms().get(i)) + " = +" + subject.quoted() + "."
                        + columns.get(i).quoted())
                .collect(joining(
                        " AND ", "SELECT 1 FROM " + Sql.quote(key.table().name()) + " " + alias + " WHERE ", ""));
    }

    private static String collated(Term term) {
        boolean own = term.equals(Term.of(requireNonNull(term.column())));
        return term.sql() + (own ? "" : " COLLATE " + Sql.quote(term.collation()));
    }

    private Optional<Finding> findOrphans(String lacksParent) {
        String condition = ProposedKey.noNull(columns) + lacksParent;
        Offenders rows = subject.rows(columns).where(condition);
        if (!rows.exist()) {
            return Optional.empty();
        }
        return Optional.of(subject.finding(
                Finding.Code.ORPHAN,
                reference.columns(),
                rows,
                "Values of " + phrase + " have no row in " + reference.parent()
                        + ". Joins drop these rows, and a parent" + " that later gets such a key adopts them.",
                mendOrphans(condition)));
    }

    private Fix mendOrphans(String condition) {
        List<Column> identifying =
                subject.table().findPrimaryKey().map(Key::columns).orElse(List.of());
        // One NULL is enough to end a compound reference.
        String cleared = columns.stream()
                .filter(column -> !column.notNull() && !column.isGenerated() && !identifying.contains(column))
                .map(column -> column.quoted() + " = NULL")
                .collect(joining(", "));
        if (!cleared.isEmpty()) {
            return Fix.of(
                    "Add the missing parents, or clear the references.",
                    subject.change("UPDATE " + subject.quoted() + " SET " + cleared + " WHERE " + condition));
        }
        return subject.canDelete()
                ? Fix.of(
                        "Add the missing parents, or delete these rows.",
                        subject.change("DELETE FROM " + subject.quoted() + " WHERE " + condition))
                : Fix.of("List the rows, then add their parents or correct them.", subject.list(condition));
    }

    private Finding noParentTable() {
        List<String> key = reference.parentColumns().isEmpty() ? reference.columns() : reference.parentColumns();
        String definitions = IntStream.range(0, key.size())
                .mapToObj(i ->
                        Sql.quote(key.get(i)) + " " + columns.get(i).affinity().declaration() + " NOT NULL")
                .collect(joining(", "));
        return mismatch(
                "the table " + reference.parent() + ", which does not exist",
                Fix.of(
                        "If the table was renamed, give it its name back. Otherwise create it.",
                        subject.commands()
                                .write("CREATE TABLE " + Sql.quote(reference.parent()) + " (" + definitions
                                        + ", PRIMARY KEY (" + Sql.quoteAll(key) + "))")));
    }

    private Finding noKeyIn(Table parent) {
        List<String> wanted = reference.parentColumns();
        List<Column> found = wanted.stream()
                .flatMap(name -> parent.findColumn(name).stream())
                .toList();
        if (!ParentKey.namesColumns(subject.database(), reference)) {
            return mismatch(
                    "the primary key of " + parent.name() + ", which has "
                            + (wanted.isEmpty() ? "none" : "another number of columns"),
                    wanted.isEmpty()
                            ? Fix.of(
                                    "Find the columns that could be one, and declare them with keys-add --primary.",
                                    subject.commands().check(parent.name(), "--suggest"))
                            : redeclare(parent));
        }
        String target = Subject.phrase(wanted) + " in " + parent.name();
        if (found.size() < wanted.size()) {
            return mismatch(target + ", which has no such column", redeclare(parent));
        }
        return mismatch(
                target + ", which is no key there",
                parent.type() == Table.Type.TABLE ? makeKey(parent, found) : redeclare(parent));
    }

    private Fix redeclare(Table parent) {
        return Fix.of(
                "Look up the parent's keys, and rebuild this table to refer to one of them.",
                subject.commands().inspect(parent.name()));
    }

    private Fix makeKey(Table parent, List<Column> key) {
        ProposedKey proposed = new ProposedKey(subject.database(), parent, key);
        Subject owner = new Subject(subject.database(), subject.schema(), parent, subject.commands());
        if (proposed.duplicates().exist()) {
            return Fix.of(
                    "Values repeat in the parent. List and merge them, then add the key with keys-add --unique.",
                    owner.listRepeating(key.stream().map(Column::quoted).toList(), ProposedKey.noNull(key)));
        }
        return Fix.of(
                "Make it a key of the parent.",
                proposed.nulls().exist()
                        ? owner.createIndex("UNIQUE INDEX", Subject.names(key))
                        : subject.commands().addKey(parent.name(), Key.Kind.UNIQUE, Subject.names(key)));
    }

    private Finding mismatch(String target, Fix fix) {
        return subject.finding(
                Finding.Code.FOREIGN_KEY_MISMATCH,
                reference.columns(),
                "The foreign key " + phrase + " refers to " + target
                        + ". While foreign keys are enforced, every insert into this table fails.",
                fix);
    }

    private Optional<Finding> findUnindexed() {
        Table table = subject.table();
        if (table.findRowidAlias().filter(columns::contains).isPresent()
                || table.indexes().stream().anyMatch(this::serves)) {
            return Optional.empty();
        }
        return Optional.of(subject.finding(
                Finding.Code.UNINDEXED_FOREIGN_KEY,
                reference.columns(),
                "No index starts with " + phrase + ", so deleting a row of " + reference.parent()
                        + " scans this whole table.",
                Fix.of("Add one.", subject.createIndex("INDEX", reference.columns()))));
    }

    private boolean serves(Index index) {
        long leading = index.terms().stream()
                .takeWhile(term -> term.column() != null && columns.contains(term.column()))
                .count();
        boolean complete = index.where() == null
                || index.where().equalsIgnoreCase(columns.get(0).name() + " IS NOT NULL");
        return complete
                && (leading >= columns.size()
                        || (index.unique() && leading == index.terms().size()));
    }
}
