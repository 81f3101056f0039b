/** A database's tables, columns, keys and foreign keys as immutable records, in SQLite's own words. */
@NullMarked
package dev.rowkeep.schema;

import org.jspecify.annotations.NullMarked;
