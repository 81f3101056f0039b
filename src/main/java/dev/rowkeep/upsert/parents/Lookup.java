package dev.rowkeep.upsert.parents;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Names;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One {@code --lookup COLUMN=TABLE.KEY}, resolved against the schema.
 *
 * @param column the child's column, by name because it may be yet to be created
 *
 * @param key the parent's column whose values the cells hold
 * @param referenced the parent's column whose value the child gets
 */
public record Lookup(String column, Table parent, Column key, Column referenced) {
    /** The child is null if it is yet to be created. */
    public static Lookup parse(String typed, Schema schema, @Nullable Table child) {
        int equals = typed.indexOf('=');
        int dot = findDot(typed, equals + 1, schema);
        if (equals < 1 || dot < 0) {
            throw Failure.usage(
                    ShellCommand.option("--lookup", typed) + " is not of the form COLUMN=TABLE.KEY",
                    "For example: --lookup artist_id=artist.name");
        }
        String column = typed.substring(0, equals).strip();
        Table parent = schema.table(typed.substring(equals + 1, dot).strip());
        Column key = parent.column(typed.substring(dot + 1).strip());
        Optional<Column> referenced = findDeclaredReference(child, column, parent)
                .or(() -> parent.findPrimaryKey()
                        .map(Key::columns)
                        .filter(columns -> columns.size() == 1)
                        .map(columns -> columns.get(0)));
        if (referenced.isEmpty()) {
            throw Failure.usage(
                    "--lookup cannot tell which value of " + parent.name() + " to put into " + column,
                    "That needs a foreign key on " + column + ", or a primary key of one column in " + parent.name()
                            + ". `rowkeep keys-add` adds one.");
        }
        return new Lookup(column, parent, key, referenced.get());
    }

    /** The type and the foreign key for the column, where it is created. */
    public String definition() {
        return referenced.affinity().declaration() + " REFERENCES " + Sql.quote(parent.name()) + " ("
                + referenced.quoted() + ")";
    }

    /** The name of a table or column may hold a dot too, so the first dot that ends a table's name counts. */
    private static int findDot(String typed, int start, Schema schema) {
        for (int dot = typed.indexOf('.', start); dot >= 0; dot = typed.indexOf('.', dot + 1)) {
            if (Names.find(
                            schema.entries(),
                            Schema.Entry::name,
                            typed.substring(start, dot).strip())
                    .isPresent()) {
                return dot;
            }
        }
        return typed.indexOf('.', start);
    }

    private static Optional<Column> findDeclaredReference(@Nullable Table child, String column, Table parent) {
        for (ForeignKey reference : child == null ? List.<ForeignKey>of() : child.foreignKeys()) {
            for (int i = 0;
                    i < reference.parentColumns().size()
                            && i < reference.columns().size();
                    i++) {
                if (reference.refersTo(parent.name())
                        && reference.columns().get(i).equalsIgnoreCase(column)) {
                    return parent.findColumn(reference.parentColumns().get(i));
                }
            }
        }
        return Optional.empty();
    }
}
