/** The span tree of a request, command or workflow. Start at {@code Lifecycle}. */
@NullMarked
package dev.spanwise.lifecycle;

import org.jspecify.annotations.NullMarked;
