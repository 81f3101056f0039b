/** Delimited text to rows: finding its dialect and header, splitting it, and writing rejected rows back. */
@NullMarked
package dev.rowkeep.input.csv;

import org.jspecify.annotations.NullMarked;
