/** The files that {@code export} writes. */
@NullMarked
package dev.rowkeep.output.export;

import org.jspecify.annotations.NullMarked;
