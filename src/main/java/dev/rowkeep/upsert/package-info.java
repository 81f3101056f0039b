/** The engine, which turns rows into outcomes. It knows no file format and never prints. Start at UpsertRun. */
@NullMarked
package dev.rowkeep.upsert;

import org.jspecify.annotations.NullMarked;
