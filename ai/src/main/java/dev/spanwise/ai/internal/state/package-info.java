/** Holds a typed span's data, and lays each change over it. */
@NullMarked
package dev.spanwise.ai.internal.state;

import org.jspecify.annotations.NullMarked;
