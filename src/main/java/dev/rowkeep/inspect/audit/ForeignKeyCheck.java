package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;

/** Finds foreign keys whose parent table is missing, or has no such key. */
record ForeignKeyCheck(AuditedTable audited, ForeignKey reference) {
    private static final int MOST_SIMILAR_NAMES = 3;

    static List<Finding> check(AuditedTable audited) {
        return audited.checkEach(
                audited.table().foreignKeys(), reference -> new ForeignKeyCheck(audited, reference).find());
    }

    private Optional<Finding> find() {
        if (audited.findParentKey(reference).isPresent()) {
            return Optional.empty();
        }
        return Optional.of(ParentKey.findTable(audited.schema(), reference)
                .map(this::noKeyIn)
                .orElseGet(
                        () -> mismatch("the table " + reference.parent() + ", which does not exist", restoreParent())));
    }

    /** An empty table would make every child look like an orphan, and take the name that a renamed parent needs back. */
    private Fix restoreParent() {
        if (audited.hasRow(ParentKey.needsParent(reference))) {
            String parent = Sql.fold(reference.parent());
            String similar = audited.schema().entries(Schema.Role.USER, Schema.Role.EXTENSION).stream()
                    .map(Schema.Entry::name)
                    .filter(name -> !name.equals(reference.child())
                            && (parent.contains(Sql.fold(name))
                                    || Sql.fold(name).contains(parent)))
                    .limit(MOST_SIMILAR_NAMES)
                    .collect(joining(" or "));
            return Fix.of(
                    "The table may have been renamed" + (similar.isEmpty() ? "" : ", perhaps to " + similar)
                            + ". If so, rename it back, or rebuild this table to refer to the new name. Otherwise restore it from a backup.",
                    audited.commands().inspect());
        }
        List<String> key = reference.parentColumns().isEmpty() ? reference.columns() : reference.parentColumns();
        List<Column> children =
                reference.columns().stream().map(audited.table()::column).toList();
        String definitions = Sql.join(
                key.size(),
                i -> Sql.quote(key.get(i)) + " " + children.get(i).affinity().declaration() + " NOT NULL",
                ", ");
        return Fix.of(
                "If the table was renamed, give it its name back. Otherwise create it.",
                audited.commands()
                        .write("CREATE TABLE " + Sql.quote(reference.parent()) + " (" + definitions + ", PRIMARY KEY ("
                                + Sql.quoteAll(key) + "))"));
    }

    private Finding noKeyIn(Table parent) {
        List<String> wanted = reference.parentColumns();
        List<Column> found = wanted.stream()
                .flatMap(name -> parent.findColumn(name).stream())
                .toList();
        if (!reference.namesParentColumns()) {
            return mismatch(
                    "the primary key of " + parent.name() + ", which has "
                            + (wanted.isEmpty() ? "none" : "another number of columns"),
                    wanted.isEmpty()
                            ? Fix.of(
                                    "Find the columns that could be one, and declare them with keys-add --primary.",
                                    audited.commands().check(parent.name(), "--suggest"))
                            : redeclare(parent));
        }
        String target = AuditedTable.columnList(wanted) + " in " + parent.name();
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
                audited.commands().inspect(parent.name()));
    }

    private Fix makeKey(Table parent, List<Column> key) {
        ProposedKey proposed = new ProposedKey(audited.database(), parent, key);
        AuditedTable owner =
                new AuditedTable(audited.database(), audited.schema(), parent, audited.commands(), audited.unchecked());
        if (proposed.duplicates().exist()) {
            return Fix.of(
                    "Values repeat in the parent. List and merge them, then add the key with keys-add --unique.",
                    owner.listRepeating(key.stream().map(Column::quoted).toList(), ProposedKey.noNull(key)));
        }
        return Fix.of(
                "Make it a key of the parent.",
                proposed.nulls().exist()
                        ? owner.createIndex(
                                "UNIQUE INDEX", key.stream().map(Term::of).toList())
                        : audited.commands().addKey(parent.name(), Key.Kind.UNIQUE, Column.names(key)));
    }

    private Finding mismatch(String target, Fix fix) {
        return audited.finding(
                Finding.Code.FOREIGN_KEY_MISMATCH,
                reference.columns(),
                "The foreign key " + AuditedTable.columnList(reference.columns()) + " refers to " + target
                        + ". While foreign keys are enforced, every insert into this table fails.",
                fix);
    }
}
