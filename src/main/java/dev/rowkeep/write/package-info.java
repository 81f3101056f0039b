/** What all commands that write have in common. {@link dev.rowkeep.write.WriteRun} runs a write and ends it. */
@NullMarked
package dev.rowkeep.write;

import org.jspecify.annotations.NullMarked;
