/** The commands that compare or change more than one table's rows. */
@NullMarked
package dev.rowkeep.cli.change;

import org.jspecify.annotations.NullMarked;
