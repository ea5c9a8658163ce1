/** Finds the exception that failed a request, and writes it as an error event. */
@NullMarked
package dev.spanwise.sentry.internal.errors;

import org.jspecify.annotations.NullMarked;
