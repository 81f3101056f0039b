/** What a run must remember about its rows, kept in SQLite's temporary file so that memory stays flat. */
@NullMarked
package dev.rowkeep.upsert.scratch;

import org.jspecify.annotations.NullMarked;
