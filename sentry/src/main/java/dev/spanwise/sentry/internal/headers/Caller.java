package dev.spanwise.sentry.internal.headers;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import org.jspecify.annotations.Nullable;

/**
 * What Sentry's headers said of the trace that a request belongs to.
 *
 * @param frozen the caller's sampling context, if it sent one
 * @param rand the trace's {@code sample_rand}, if it is settled
 */
public record Caller(
    String traceId, boolean deferred, @Nullable SamplingContext frozen, @Nullable String rand) {
  static final ContextKey<Caller> KEY = ContextKey.named("spanwise-sentry-caller");

  /** Returns null for a trace other than the caller's, such as one started within its request. */
  static @Nullable Caller in(Context context, String traceId) {
    Caller caller = context.get(KEY);
    return caller != null && caller.traceId.equals(traceId) ? caller : null;
  }
}
