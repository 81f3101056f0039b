/** The way to a device: the user's own adb, the choice of a device, and shells on it. */
@NullMarked
package dev.rowkeep.device.adb;

import org.jspecify.annotations.NullMarked;
