/** What Android adds to a database: its collations, and its and Room's metadata. */
@NullMarked
package dev.rowkeep.sqlite.android;

import org.jspecify.annotations.NullMarked;
