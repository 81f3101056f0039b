/** Runs one SQL statement that a user wrote. */
@NullMarked
package dev.rowkeep.inspect.query;

import org.jspecify.annotations.NullMarked;
