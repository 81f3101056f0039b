/** JSON, JSON Lines and {@code --set} values to rows. */
@NullMarked
package dev.rowkeep.input.json;

import org.jspecify.annotations.NullMarked;
