/** The commands that work on database files, one thin class for each. */
@NullMarked
package dev.rowkeep.cli.command;

import org.jspecify.annotations.NullMarked;
