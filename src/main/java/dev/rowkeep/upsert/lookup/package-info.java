/** Finding stored rows by key: through an index, through a stand-in for one, or in a copy in memory. */
@NullMarked
package dev.rowkeep.upsert.lookup;

import org.jspecify.annotations.NullMarked;
