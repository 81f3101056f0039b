/** Turns a diff into operations for {@code apply}, in an order that breaks no unique key on the way. */
@NullMarked
package dev.rowkeep.diff.patch;

import org.jspecify.annotations.NullMarked;
