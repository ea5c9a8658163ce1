/** Prints traces as text. */
@NullMarked
package dev.spanwise.internal.console;

import org.jspecify.annotations.NullMarked;
