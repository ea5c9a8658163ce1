/** Moves ended spans to each destination, through bounded queues, tail sampling and redaction. */
@NullMarked
package dev.spanwise.internal.export;

import org.jspecify.annotations.NullMarked;
