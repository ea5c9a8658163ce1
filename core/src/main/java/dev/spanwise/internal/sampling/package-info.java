/** Decides at a span's start whether it is recorded, hidden or dropped. */
@NullMarked
package dev.spanwise.internal.sampling;

import org.jspecify.annotations.NullMarked;
