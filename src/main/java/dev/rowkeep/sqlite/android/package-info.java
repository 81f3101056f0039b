/** What Android adds to a database: its collations and functions, the checks of the indexes that need them, and metadata. */
@NullMarked
package dev.rowkeep.sqlite.android;

import org.jspecify.annotations.NullMarked;
