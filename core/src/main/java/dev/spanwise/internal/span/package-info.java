/** Starts, changes and ends spans, on the application's threads. */
@NullMarked
package dev.spanwise.internal.span;

import org.jspecify.annotations.NullMarked;
