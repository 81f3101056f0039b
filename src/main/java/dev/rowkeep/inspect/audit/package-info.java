/** The checks of keys-check, one class for each kind of fault. */
@NullMarked
package dev.rowkeep.inspect.audit;

import org.jspecify.annotations.NullMarked;
