/** What identifies a table's rows, and what is wrong with that. */
@NullMarked
package dev.rowkeep.inspect.keys;

import org.jspecify.annotations.NullMarked;
