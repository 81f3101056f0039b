package dev.rowkeep.apply;

import dev.rowkeep.write.model.Tuple;
import java.util.List;

/**
 * One line of an undo file, in the terms of {@code apply}.
 *
 * @param row the rowid or the primary key of the row
 * @param values the values to check or to write
 * @param orphanKeys the foreign keys under which the old row had no parent, each as its columns joined by commas
 */
public record UndoOperation(Kind kind, String table, Tuple row, Tuple values, List<String> orphanKeys) {
    public enum Kind {
        /** Checks that the row has these values. */
        ASSERT_PRESENT("assert"),
        ASSERT_ABSENT("assert"),
        INSERT("insert"),
        UPDATE("update"),
        /** An update that may find no row, because its key changed. A later operation restores it. */
        UPDATE_IF_PRESENT("update"),
        /** Restores a row that may or may not have been removed. */
        UPSERT("upsert"),
        DELETE("delete");

        private final String word;

        Kind(String word) {
            this.word = word;
        }

        /** The value of the field "op". */
        public String word() {
            return word;
        }
    }
}
