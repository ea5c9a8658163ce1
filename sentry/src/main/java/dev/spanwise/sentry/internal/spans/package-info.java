/** Writes spans in Sentry's protocol and vocabulary. */
@NullMarked
package dev.spanwise.sentry.internal.spans;

import org.jspecify.annotations.NullMarked;
