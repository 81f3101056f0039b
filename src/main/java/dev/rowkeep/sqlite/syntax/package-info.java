/** SQL as text: quoting, tokens, and where a statement ends. */
@NullMarked
package dev.rowkeep.sqlite.syntax;

import org.jspecify.annotations.NullMarked;
