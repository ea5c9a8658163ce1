/** Reads bytes within limits of size and memory, and refuses what exceeds them. */
@NullMarked
package dev.spanwise.viewer.internal.io;

import org.jspecify.annotations.NullMarked;
