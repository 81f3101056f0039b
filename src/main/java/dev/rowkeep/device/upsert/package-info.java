/** Upserts into a ContentProvider, with the outcomes of a local upsert but without its transaction. */
@NullMarked
package dev.rowkeep.device.upsert;

import org.jspecify.annotations.NullMarked;
