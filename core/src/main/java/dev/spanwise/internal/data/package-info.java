/** Holds what a span and its trace have recorded, as the pipeline reads it. */
@NullMarked
package dev.spanwise.internal.data;

import org.jspecify.annotations.NullMarked;
