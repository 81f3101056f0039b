/** A ContentProvider, read and written through the device's {@code content} command. */
@NullMarked
package dev.rowkeep.device.content;

import org.jspecify.annotations.NullMarked;
