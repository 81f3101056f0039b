/** What identifies a table's rows, and what could. */
@NullMarked
package dev.rowkeep.inspect.keys;

import org.jspecify.annotations.NullMarked;
