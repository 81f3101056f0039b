/** Bytes to text: files and pipes that can be read twice, gzip and ZIP, encodings and physical lines. */
@NullMarked
package dev.rowkeep.input.text;

import org.jspecify.annotations.NullMarked;
