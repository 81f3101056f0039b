/** Reading and writing single rows of any kind of table, and explaining why a write was refused. */
@NullMarked
package dev.rowkeep.upsert.table;

import org.jspecify.annotations.NullMarked;
