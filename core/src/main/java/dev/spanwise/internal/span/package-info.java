/** The span engine: everything that runs on the application's threads. */
@NullMarked
package dev.spanwise.internal.span;

import org.jspecify.annotations.NullMarked;
