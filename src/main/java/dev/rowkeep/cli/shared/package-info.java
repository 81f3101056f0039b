/** What all commands have in common: their base class, their surroundings and their shared options. */
@NullMarked
package dev.rowkeep.cli.shared;

import org.jspecify.annotations.NullMarked;
