/** Streams of rows in each of the query command's formats. */
@NullMarked
package dev.rowkeep.output.inspect.rows;

import org.jspecify.annotations.NullMarked;
