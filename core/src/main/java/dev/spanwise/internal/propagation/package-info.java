/** Reads and writes W3C Trace Context, level 2. */
@NullMarked
package dev.spanwise.internal.propagation;

import org.jspecify.annotations.NullMarked;
