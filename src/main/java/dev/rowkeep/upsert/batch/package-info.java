/** Runs a list of operations on several tables in one transaction, on the engine that upserts use. */
@NullMarked
package dev.rowkeep.upsert.batch;

import org.jspecify.annotations.NullMarked;
