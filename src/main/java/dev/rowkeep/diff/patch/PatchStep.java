package dev.rowkeep.diff.patch;

import dev.rowkeep.sqlite.Value;
import java.util.Map;

/**
 * One operation of a patch.
 *
 * @param where empty for an insert
 * @param values empty for a delete
 * @param expected whether exactly one row must match; false where a cascade may have removed it first
 * @param temporary whether the values only make room, and a later step replaces them
 */
public record PatchStep(
        Action action,
        String table,
        Map<String, Value> where,
        Map<String, Value> values,
        boolean expected,
        boolean temporary) {
    public enum Action {
        INSERT,
        UPDATE,
        DELETE
    }
}
