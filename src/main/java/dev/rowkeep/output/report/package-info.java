/** The report of a run that writes rows, and the rejects and undo files beside it. */
@NullMarked
package dev.rowkeep.output.report;

import org.jspecify.annotations.NullMarked;
