/** Text to values: empty cells, numbers and dates as people write them, and the decisions that hold for a column. */
@NullMarked
package dev.rowkeep.input.cell;

import org.jspecify.annotations.NullMarked;
