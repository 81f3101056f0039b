package dev.rowkeep.inspect.audit;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The key that SQLite uses to enforce a foreign key. See https://sqlite.org/foreignkeys.html#fk_indexes.
 *
 * @param terms in the order of the child's columns
 */
public record ParentKey(ForeignKey reference, List<Term> terms) {
    /** Empty if the parent table is missing, or has no such key. */
    public static Optional<ParentKey> find(Database database, Schema schema, ForeignKey reference) {
        int size = reference.columns().size();
        Optional<Table> parent = findTable(schema, reference);
        if (parent.isEmpty() || reference.parentColumns().size() != size) {
            return Optional.empty();
        }
        boolean named = namesColumns(database, reference);
        return parent.get().identifyingKeys().stream()
                .filter(key -> key.terms().size() == size)
                .map(key -> reference.parentColumns().stream()
                        .flatMap(name -> key.terms().stream()
                                .filter(term -> fits(term, name, named))
                                .limit(1))
                        .toList())
                .filter(terms -> Set.copyOf(terms).size() == size)
                .findFirst()
                .map(terms -> new ParentKey(reference, terms));
    }

    public static Optional<Table> findTable(Schema schema, ForeignKey reference) {
        return schema.findEntry(reference.parent()).map(schema::table);
    }

    /** True for REFERENCES parent(columns), false for a bare REFERENCES parent. */
    public static boolean namesColumns(Database database, ForeignKey reference) {
        String sql = "SELECT \"to\" IS NOT NULL FROM pragma_foreign_key_list(?, 'main') WHERE id = ?";
        return database.integer(sql, Value.of(reference.child()), Value.of(reference.id())) == 1;
    }

    /** The condition for the child rows that need a parent: those with no NULL in the foreign key. */
    public static String needsParent(ForeignKey reference) {
        return reference.columns().stream()
                .map(column -> Sql.quote(column) + " IS NOT NULL")
                .collect(joining(" AND "));
    }

    /** The condition for the child rows that lack their parent. The prefix qualifies the parent, as "main." does. */
    public String lacksParent(String schemaPrefix) {
        String alias = Sql.sameName(reference.child(), "parent") ? "other" : "parent";
        // The unary plus drops the child column's affinity, since a foreign key uses the parent's.
        String matches = Sql.join(
                terms.size(),
                i -> alias + "." + terms.get(i).collatedIfNeeded() + " = +" + Sql.quote(reference.child()) + "."
                        + Sql.quote(reference.columns().get(i)),
                " AND ");
        return needsParent(reference) + " AND NOT EXISTS (SELECT 1 FROM " + schemaPrefix + Sql.quote(reference.parent())
                + " " + alias + " WHERE " + matches + ")";
    }

    /** Where the parent columns are named, SQLite accepts only a key with each column's own collation. */
    private static boolean fits(Term term, String name, boolean named) {
        Column column = requireNonNull(term.column());
        return Sql.sameName(column.name(), name) && (!named || Sql.sameName(term.collation(), column.collation()));
    }
}
