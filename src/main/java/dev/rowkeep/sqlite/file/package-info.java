/** A database as bytes on a disk: its header and side files. Also plain and temporary files, opened so that no lock is lost. */
@NullMarked
package dev.rowkeep.sqlite.file;

import org.jspecify.annotations.NullMarked;
