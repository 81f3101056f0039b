/** Reads and sets pragmas, so that none fails in silence. */
@NullMarked
package dev.rowkeep.inspect.pragma;

import org.jspecify.annotations.NullMarked;
