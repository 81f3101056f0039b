/** Lines to cells, under a known dialect. Only this package reads with FastCSV. */
@NullMarked
package dev.rowkeep.input.csv.split;

import org.jspecify.annotations.NullMarked;
