/** Opening a file, in the way that suits its state and what the command may do to it. */
@NullMarked
package dev.rowkeep.sqlite.connect;

import org.jspecify.annotations.NullMarked;
