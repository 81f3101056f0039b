package dev.rowkeep.write.model;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The columns whose cells name a parent row instead of giving its key.
 *
 * @param lookups each as the user typed it: COLUMN=TABLE.KEY
 * @param createParents whether a parent that is missing is inserted
 */
public record LookupPolicy(List<String> lookups, boolean createParents) {
    public LookupPolicy {
        lookups = lookups.stream().distinct().toList();
        Set<String> columns = new HashSet<>();
        for (String lookup : lookups) {
            String column = lookup.split("=", 2)[0].strip();
            if (!columns.add(Sql.fold(column))) {
                throw Failure.usage("--lookup names " + column + " twice", "Remove one of them.");
            }
        }
    }
}
