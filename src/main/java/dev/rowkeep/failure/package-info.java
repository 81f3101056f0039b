/** The errors that a user can cause or mend. Anything else that is thrown is a bug. */
@NullMarked
package dev.rowkeep.failure;

import org.jspecify.annotations.NullMarked;
