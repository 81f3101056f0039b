/** The base classes of the commands, their surroundings, and the options that several of them take. */
@NullMarked
package dev.rowkeep.cli.option;

import org.jspecify.annotations.NullMarked;
