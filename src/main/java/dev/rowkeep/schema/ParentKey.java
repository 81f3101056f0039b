package dev.rowkeep.schema;

import static java.util.Objects.requireNonNull;

import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * The key that SQLite uses to enforce a foreign key. See https://sqlite.org/foreignkeys.html#fk_indexes.
 *
 * @param terms in the order of the child's columns
 */
public record ParentKey(ForeignKey reference, List<Term> terms) {
    /** Empty if the parent table is missing, or has no such key. */
    public static Optional<ParentKey> find(Schema schema, ForeignKey reference) {
        int size = reference.columns().size();
        Optional<Table> parent = findTable(schema, reference);
        if (parent.isEmpty() || reference.parentColumns().size() != size) {
            return Optional.empty();
        }

        return parent.get().identifyingKeys().stream()
                .filter(key -> key.terms().size() == size)
                .map(key -> reference.parentColumns().stream()
                        .flatMap(name -> key.terms().stream()
                                .filter(term -> fits(term, name, reference.namesParentColumns()))
                                .limit(1))
                        .toList())
                .filter(terms -> Set.copyOf(terms).size() == size)
                .findFirst()
                .map(terms -> new ParentKey(reference, terms));
    }

    /** Where the parent has no such key, its columns stand in, each under its own collation. They must exist. */
    public static ParentKey of(Schema schema, ForeignKey reference) {
        return find(schema, reference)
                .orElseGet(() -> new ParentKey(
                        reference,
                        reference.parentColumns().stream()
                                .map(name ->
                                        Term.of(schema.table(reference.parent()).column(name)))
                                .toList()));
    }

    public static Optional<Table> findTable(Schema schema, ForeignKey reference) {
        return schema.findEntry(reference.parent()).map(schema::table);
    }

    /** The condition for the child rows that need a parent: those with no NULL in the foreign key. */
    public static String needsParent(ForeignKey reference) {
        return Sql.join(reference.columns(), column -> Sql.quote(column) + " IS NOT NULL", " AND ");
    }

    /** The condition for the child rows that lack their parent. The prefix qualifies the parent, as "main." does. */
    public String lacksParent(String schemaPrefix) {
        String child = Sql.quote(reference.child());
        return needsParent(reference) + " AND NOT EXISTS (" + search(schemaPrefix, i -> childValue(child, i)) + ")";
    }

    /** The condition that the child row with this alias, such as a trigger's "new", lacks its parent. */
    public String isOrphan(String row) {
        return Sql.join(terms.size(), i -> childValue(row, i) + " IS NOT NULL AND ", "") + "NOT EXISTS ("
                + search("main.", i -> childValue(row, i)) + ")";
    }

    /** A query for the parent, with a parameter for each of the child's columns. */
    public String searchSql() {
        return search("main.", i -> "?");
    }

    private String search(String schemaPrefix, IntFunction<String> value) {
        String alias = Sql.sameName(reference.child(), "parent") ? "other" : "parent";
        return "SELECT 1 FROM " + schemaPrefix + Sql.quote(reference.parent()) + " " + alias + " WHERE "
                + Sql.join(
                        terms.size(),
                        i -> alias + "." + terms.get(i).collatedIfNeeded() + " = " + value.apply(i),
                        " AND ");
    }

    /** The unary plus drops the child column's affinity, since a foreign key uses the parent's. */
    private String childValue(String row, int index) {
        return "+" + row + "." + Sql.quote(reference.columns().get(index));
    }

    /** Where the parent columns are named, SQLite accepts only a key with each column's own collation. */
    private static boolean fits(Term term, String name, boolean named) {
        Column column = requireNonNull(term.column());
        return Sql.sameName(column.name(), name) && (!named || Sql.sameName(term.collation(), column.collation()));
    }
}
