/** The entry point: parses the arguments, runs one command, and turns its end into an exit status. */
@NullMarked
package dev.rowkeep.cli;

import org.jspecify.annotations.NullMarked;
