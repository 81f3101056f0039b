/** The files that a run writes beside its report: those of {@code --rejects} and {@code --undo}. */
@NullMarked
package dev.rowkeep.output.file;

import org.jspecify.annotations.NullMarked;
