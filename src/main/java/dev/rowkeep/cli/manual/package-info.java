/** The command reference, the man pages and shell completion, all made from the commands' own help. */
@NullMarked
package dev.rowkeep.cli.manual;

import org.jspecify.annotations.NullMarked;
