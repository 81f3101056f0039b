/** What a file and its tables hold. */
@NullMarked
package dev.rowkeep.inspect.profile;

import org.jspecify.annotations.NullMarked;
