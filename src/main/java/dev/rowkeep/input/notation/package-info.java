/** How people write numbers and dates, whatever column they are meant for. */
@NullMarked
package dev.rowkeep.input.notation;

import org.jspecify.annotations.NullMarked;
