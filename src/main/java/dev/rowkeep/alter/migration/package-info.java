/** Moves a database's {@code user_version} up or down through a folder of numbered SQL scripts. */
@NullMarked
package dev.rowkeep.alter.migration;

import org.jspecify.annotations.NullMarked;
