/** The options that say how an input is read, as mixins for the commands that take one. */
@NullMarked
package dev.rowkeep.cli.input;

import org.jspecify.annotations.NullMarked;
