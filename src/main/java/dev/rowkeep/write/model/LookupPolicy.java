package dev.rowkeep.write.model;

import java.util.List;

/**
 * The columns whose cells name a parent row instead of giving its key.
 *
 * @param lookups each as the user typed it: COLUMN=TABLE.KEY
 * @param createParents whether a parent that is missing is inserted
 */
public record LookupPolicy(List<String> lookups, boolean createParents) {}
