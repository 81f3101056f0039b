/** Unique values that move from one row to another, as {@code --defer-unique} allows. Start at {@link dev.rowkeep.upsert.unique.DeferredUnique}. */
@NullMarked
package dev.rowkeep.upsert.unique;

import org.jspecify.annotations.NullMarked;
