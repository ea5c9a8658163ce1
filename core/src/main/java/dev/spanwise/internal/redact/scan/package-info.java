/** Holds the state of one pass over a text: what is open, and what is masked. */
@NullMarked
package dev.spanwise.internal.redact.scan;

import org.jspecify.annotations.NullMarked;
