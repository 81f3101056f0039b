/** Tells which code page a text that is not Unicode was written in. Only such a text loads ICU. */
@NullMarked
package dev.rowkeep.input.legacy;

import org.jspecify.annotations.NullMarked;
