/** Answers to questions about one database, as records. Nothing here prints. */
@NullMarked
package dev.rowkeep.inspect;

import org.jspecify.annotations.NullMarked;
