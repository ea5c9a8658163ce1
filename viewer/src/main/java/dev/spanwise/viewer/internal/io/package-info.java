/** Reads bytes within limits of size and memory, and says why a request is refused. */
@NullMarked
package dev.spanwise.viewer.internal.io;

import org.jspecify.annotations.NullMarked;
