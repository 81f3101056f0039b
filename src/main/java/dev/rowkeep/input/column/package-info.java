/** Names to columns: matching an input's names with a table's, and planning the columns that it lacks. */
@NullMarked
package dev.rowkeep.input.column;

import org.jspecify.annotations.NullMarked;
