package dev.rowkeep.schema;

import java.util.ArrayList;
import java.util.List;

/**
 * The child columns of a foreign key, which SQLite searches whenever a parent row is deleted or changes its key. It
 * compares them under the affinity and the collation of the parent columns, so not every index on them serves.
 *
 * @param terms what an index must start with
 * @param unsearchable the columns that no index serves. Their numeric parent column also equals the text '5', which an
 *     index on a text or untyped column sorts elsewhere
 */
public record ChildKey(List<Term> terms, List<Column> unsearchable) {
    /** The parent table must exist and have the key's columns. */
    public static ChildKey of(Schema schema, ForeignKey key) {
        Table parentTable = schema.table(key.parent());
        List<Term> terms = new ArrayList<>();
        List<Column> unsearchable = new ArrayList<>();
        for (int i = 0; i < key.columns().size(); i++) {
            Column child = schema.table(key.child()).column(key.columns().get(i));
            Column parent = parentTable.column(key.parentColumns().get(i));
            // A rowid has no collation.
            String collation = parentTable.isRowidAlias(parent) ? child.collation() : parent.collation();
            terms.add(new Term(child, child.quoted(), collation));
            if (parent.affinity().isNumeric() && !child.affinity().isNumeric()) {
                unsearchable.add(child);
            }
        }
        return new ChildKey(terms, unsearchable);
    }
}
