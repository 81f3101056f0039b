/** Copies what SQLite can still read of a damaged database into a new one. Start at {@code Recovery}. */
@NullMarked
package dev.rowkeep.alter.recover;

import org.jspecify.annotations.NullMarked;
