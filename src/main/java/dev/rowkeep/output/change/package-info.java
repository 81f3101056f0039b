/** The results of the commands that compare, watch or copy databases, or change their schemas. */
@NullMarked
package dev.rowkeep.output.change;

import org.jspecify.annotations.NullMarked;
