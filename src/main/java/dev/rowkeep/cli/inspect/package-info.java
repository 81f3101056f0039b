/** The commands that answer questions about one database. */
@NullMarked
package dev.rowkeep.cli.inspect;

import org.jspecify.annotations.NullMarked;
