/** Writes JSON that Sentry's strict parser takes. */
@NullMarked
package dev.spanwise.sentry.internal.json;

import org.jspecify.annotations.NullMarked;
