/** Holds what a span and its trace have recorded, and makes redacted or trimmed copies. */
@NullMarked
package dev.spanwise.internal.data;

import org.jspecify.annotations.NullMarked;
