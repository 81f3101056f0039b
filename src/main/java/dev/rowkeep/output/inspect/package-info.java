/** What the inspection commands print. */
@NullMarked
package dev.rowkeep.output.inspect;

import org.jspecify.annotations.NullMarked;
