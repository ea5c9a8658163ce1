/** The tracing facade. Start at {@code Spans}. */
@NullMarked
package dev.spanwise.api;

import org.jspecify.annotations.NullMarked;
