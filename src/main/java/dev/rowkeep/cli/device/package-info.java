/** The commands that talk to an Android device. */
@NullMarked
package dev.rowkeep.cli.device;

import org.jspecify.annotations.NullMarked;
