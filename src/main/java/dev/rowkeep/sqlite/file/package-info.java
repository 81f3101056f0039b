/** A database as bytes on a disk: its header, its side files, and what else a file may turn out to be. */
@NullMarked
package dev.rowkeep.sqlite.file;

import org.jspecify.annotations.NullMarked;
