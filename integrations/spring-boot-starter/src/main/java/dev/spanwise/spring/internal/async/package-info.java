/** Carries the trace to other threads. Not for applications; it may change in any release. */
@NullMarked
package dev.spanwise.spring.internal.async;

import org.jspecify.annotations.NullMarked;
