/** Rows to outcomes: a whole input merged into one table. It knows no file format and never prints. Start at Merge. */
@NullMarked
package dev.rowkeep.upsert;

import org.jspecify.annotations.NullMarked;
