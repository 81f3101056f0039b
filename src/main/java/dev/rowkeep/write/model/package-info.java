/** What goes into an upsert and what comes out: the policies, the outcome of each row, and the summary. */
@NullMarked
package dev.rowkeep.write.model;

import org.jspecify.annotations.NullMarked;
