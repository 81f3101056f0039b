/** Bytes to rows: encodings, dialects, CSV, JSON, numbers and dates. */
@NullMarked
package dev.rowkeep.input;

import org.jspecify.annotations.NullMarked;
