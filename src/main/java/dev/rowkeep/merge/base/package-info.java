/** For {@code merge --base}: what the source has changed since the base, and the deletions among that. */
@NullMarked
package dev.rowkeep.merge.base;

import org.jspecify.annotations.NullMarked;
