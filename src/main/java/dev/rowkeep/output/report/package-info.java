/** The report of a run that writes rows. It is held back until the transaction's fate is known. */
@NullMarked
package dev.rowkeep.output.report;

import org.jspecify.annotations.NullMarked;
