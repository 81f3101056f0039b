/** What the Android commands print. */
@NullMarked
package dev.rowkeep.output.device;

import org.jspecify.annotations.NullMarked;
