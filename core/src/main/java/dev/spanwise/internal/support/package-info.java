/** Holds what Spanwise's parts show of themselves: their threads and their version. */
@NullMarked
package dev.spanwise.internal.support;

import org.jspecify.annotations.NullMarked;
