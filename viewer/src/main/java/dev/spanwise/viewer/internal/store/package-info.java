/** Keeps spans, and all that is derived from them, in one SQLite file. */
@NullMarked
package dev.spanwise.viewer.internal.store;

import org.jspecify.annotations.NullMarked;
