/** Sentry as a destination, and its trace headers. Settings are the only public interface. */
@NullMarked
package dev.spanwise.sentry.internal;

import org.jspecify.annotations.NullMarked;
