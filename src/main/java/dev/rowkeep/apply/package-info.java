/** Runs a file of operations on several tables in one transaction, and records those that take a run back. */
@NullMarked
package dev.rowkeep.apply;

import org.jspecify.annotations.NullMarked;
