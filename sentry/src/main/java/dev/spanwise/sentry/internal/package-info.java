/** Adds Sentry to an engine, as one more destination. */
@NullMarked
package dev.spanwise.sentry.internal;

import org.jspecify.annotations.NullMarked;
