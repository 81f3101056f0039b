/** Reads one database: its profile, the rows of a query, and what an export holds. Nothing here prints. */
@NullMarked
package dev.rowkeep.inspect;

import org.jspecify.annotations.NullMarked;
