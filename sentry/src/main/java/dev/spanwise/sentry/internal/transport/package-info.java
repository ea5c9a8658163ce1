/** Posts envelopes by Sentry's rules, and counts what was not sent. */
@NullMarked
package dev.spanwise.sentry.internal.transport;

import org.jspecify.annotations.NullMarked;
