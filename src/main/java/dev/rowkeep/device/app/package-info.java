/** An app's database files on a device: finding them, moving their bytes, and replacing them. */
@NullMarked
package dev.rowkeep.device.app;

import org.jspecify.annotations.NullMarked;
