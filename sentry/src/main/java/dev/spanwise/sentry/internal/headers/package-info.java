/** Reads and writes Sentry's headers, and the sampling decisions that they carry. */
@NullMarked
package dev.spanwise.sentry.internal.headers;

import org.jspecify.annotations.NullMarked;
