/** SQLite itself: connections, statements, transactions, values and quoting. Only this package knows the driver. */
@NullMarked
package dev.rowkeep.sqlite;

import org.jspecify.annotations.NullMarked;
