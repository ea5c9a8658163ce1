/** Reads the {@code SENTRY_*} settings. */
@NullMarked
package dev.spanwise.sentry.internal.options;

import org.jspecify.annotations.NullMarked;
