/** What happened to each row, and to a run as a whole. */
@NullMarked
package dev.rowkeep.upsert.outcome;

import org.jspecify.annotations.NullMarked;
