/** Gives attributes and the histogram the names and shapes that all adapters use. */
@NullMarked
package dev.spanwise.lifecycle.internal.conventions;

import org.jspecify.annotations.NullMarked;
