/** Results as text, JSON and CSV, and progress. Text from users is escaped here before it reaches a terminal. */
@NullMarked
package dev.rowkeep.output;

import org.jspecify.annotations.NullMarked;
