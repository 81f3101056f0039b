/** The table that is written: the addresses of its rows, and finding rows by key. */
@NullMarked
package dev.rowkeep.write.table;

import org.jspecify.annotations.NullMarked;
