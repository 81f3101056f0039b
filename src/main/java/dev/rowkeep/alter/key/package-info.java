/** Gives a table a unique index, or rebuilds it with a primary key. */
@NullMarked
package dev.rowkeep.alter.key;

import org.jspecify.annotations.NullMarked;
