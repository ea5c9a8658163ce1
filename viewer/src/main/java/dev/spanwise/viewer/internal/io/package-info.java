/** Reads bytes: the jar's own, and a sender's within limits, past which it refuses them. */
@NullMarked
package dev.spanwise.viewer.internal.io;

import org.jspecify.annotations.NullMarked;
