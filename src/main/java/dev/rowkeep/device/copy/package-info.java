/** Pull and push: whole, verified copies of an app's database, and the checks that make a push safe. */
@NullMarked
package dev.rowkeep.device.copy;

import org.jspecify.annotations.NullMarked;
