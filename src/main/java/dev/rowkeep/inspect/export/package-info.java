/** What {@code export} reads: the rows of tables, and a whole database as SQL. */
@NullMarked
package dev.rowkeep.inspect.export;

import org.jspecify.annotations.NullMarked;
