/** Changes to a schema: giving a table a key, and migrations. */
@NullMarked
package dev.rowkeep.alter;

import org.jspecify.annotations.NullMarked;
