/** What keys-check finds, and the commands that mend it. */
@NullMarked
package dev.rowkeep.inspect.finding;

import org.jspecify.annotations.NullMarked;
