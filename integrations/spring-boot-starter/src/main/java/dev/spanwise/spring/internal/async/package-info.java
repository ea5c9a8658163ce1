/** Carries the trace to other threads. */
@NullMarked
package dev.spanwise.spring.internal.async;

import org.jspecify.annotations.NullMarked;
