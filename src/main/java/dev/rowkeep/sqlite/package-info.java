/** SQLite itself: connections, statements, transactions and values. Only this package knows the driver. */
@NullMarked
package dev.rowkeep.sqlite;

import org.jspecify.annotations.NullMarked;
