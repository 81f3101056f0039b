package dev.rowkeep.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An index, whether created by name or for a constraint.
 *
 * @param where the condition of a partial index
 */
public record Index(
        String name,
        Origin origin,
        boolean unique,
        List<Term> terms,
        @Nullable String where) {
    public enum Origin {
        CREATE_INDEX,
        UNIQUE_CONSTRAINT,
        PRIMARY_KEY
    }
}
