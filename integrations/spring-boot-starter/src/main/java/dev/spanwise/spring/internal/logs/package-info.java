/** Puts the trace's ids in log lines. */
@NullMarked
package dev.spanwise.spring.internal.logs;

import org.jspecify.annotations.NullMarked;
