/** One write to a table or view, its checks, and the reason why it failed. */
@NullMarked
package dev.rowkeep.write.statement;

import org.jspecify.annotations.NullMarked;
