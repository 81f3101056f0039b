/** Compares two databases by key. SQLite does the joining, and what differs is kept in its temporary tables. */
@NullMarked
package dev.rowkeep.diff;

import org.jspecify.annotations.NullMarked;
