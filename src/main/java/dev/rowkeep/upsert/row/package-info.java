/** The upsert of one row: which stored row is meant, and what is written to it. Start at RowUpsert. */
@NullMarked
package dev.rowkeep.upsert.row;

import org.jspecify.annotations.NullMarked;
