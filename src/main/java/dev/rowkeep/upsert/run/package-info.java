/** The parts of UpsertRun that concern the whole input: its table, its keys, and commits on the way. */
@NullMarked
package dev.rowkeep.upsert.run;

import org.jspecify.annotations.NullMarked;
