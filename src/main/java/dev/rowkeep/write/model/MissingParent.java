package dev.rowkeep.write.model;

import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.sqlite.Value;
import java.util.List;

/** The values that a foreign key refers to, and that its parent table does not have. */
public record MissingParent(ForeignKey key, List<Value> values) {}
