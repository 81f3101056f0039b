/** Delimited text to a grid of cells: finding its dialect, splitting it, and writing rejected rows back. */
@NullMarked
package dev.rowkeep.input.csv;

import org.jspecify.annotations.NullMarked;
