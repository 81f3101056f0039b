package dev.rowkeep.write.model;

import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Table;
import java.util.List;
import java.util.stream.Stream;

/**
 * What to do with each row. Columns are named as the user typed them, perhaps several to a string.
 *
 * @param key empty to match by the table's own keys
 * @param wholeRow whether a row is matched by all that it gives, in place of a key
 * @param normalize whether keys that only look alike match
 * @param exactValues whether a program made the rows, as in {@code apply}. An empty text is then a key like any other,
 *     and a row may name a new rowid on purpose; in a file, such a match is an accident
 */
public record RowPolicy(
        List<String> key,
        boolean wholeRow,
        IfExists ifExists,
        IfMissing ifMissing,
        UpdateRules updates,
        boolean append,
        Duplicates duplicates,
        boolean normalize,
        boolean exactValues) {

    /**
     * What limits an update.
     *
     * @param keep columns that are written only with an insert
     * @param touch columns that are written only with an insert, or with a change to another column
     * @param ifNewer the columns in each of which a row must be newer than the stored one
     */
    public record UpdateRules(List<String> keep, List<String> touch, List<String> ifNewer) {
        public static final UpdateRules NONE = new UpdateRules(List.of(), List.of(), List.of());

        /** The columns of {@code --keep} and {@code --touch}, which neither {@code --whole-row} nor {@code --base} compares. */
        public List<Column> uncompared(Table table) {
            return table.columns(Stream.concat(keep.stream(), touch.stream()).toList());
        }
    }

    public enum IfExists {
        UPDATE,
        REPLACE,
        SKIP,
        FAIL
    }

    public enum IfMissing {
        INSERT,
        SKIP,
        FAIL
    }

    public enum Duplicates {
        LAST,
        FIRST,
        FAIL,
        /** The n-th input row with a key means the n-th stored row with that key. */
        EACH
    }

    /** A plain upsert of exact values. */
    public static RowPolicy byKey(List<String> key) {
        return new RowPolicy(
                key, false, IfExists.UPDATE, IfMissing.INSERT, UpdateRules.NONE, false, Duplicates.LAST, false, true);
    }

    public RowPolicy withKey(List<String> other) {
        return new RowPolicy(other, wholeRow, ifExists, ifMissing, updates, append, duplicates, normalize, exactValues);
    }

    /** Whether the options say how to find a row, or that none need be found. */
    public boolean choosesMatching() {
        return !key.isEmpty() || wholeRow || append;
    }

    /** Whether a row with the key of an earlier row is skipped or a conflict. */
    public boolean refusesDuplicates() {
        return duplicates == Duplicates.FIRST || duplicates == Duplicates.FAIL;
    }

    public List<Column> keyColumns(Table table) {
        return table.columns(key);
    }
}
