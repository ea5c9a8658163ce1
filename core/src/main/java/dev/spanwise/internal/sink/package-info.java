/** Says what a destination must do, and how it reports the result. */
@NullMarked
package dev.spanwise.internal.sink;

import org.jspecify.annotations.NullMarked;
