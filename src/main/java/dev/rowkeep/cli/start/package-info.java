/** What lies between a launcher and a command: the start-up cache, the arguments, and Windows' console. */
@NullMarked
package dev.rowkeep.cli.start;

import org.jspecify.annotations.NullMarked;
