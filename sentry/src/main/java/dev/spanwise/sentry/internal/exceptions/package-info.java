/** Copies an exception and its causes, as far as an error event can show them. */
@NullMarked
package dev.spanwise.sentry.internal.exceptions;

import org.jspecify.annotations.NullMarked;
