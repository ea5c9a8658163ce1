/** Writes a typed span onto the plain one underneath, by the GenAI conventions. */
@NullMarked
package dev.spanwise.ai.internal.wire;

import org.jspecify.annotations.NullMarked;
