package dev.spanwise.internal.span;

import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.LocalTrace;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceState;
import org.jspecify.annotations.Nullable;

/** A span that the sampler turned down. It gets an id only if someone asks, to propagate it. */
final class UnsampledSpan extends QuietSpan {
  final LocalTrace trace;
  private volatile @Nullable SpanContext ids;

  UnsampledSpan(LocalTrace trace, String name) {
    super(name);
    this.trace = trace;
  }

  UnsampledSpan(LocalTrace trace, String name, TraceState state) {
    this(trace, name);
    if (state != trace.traceState) {
      ids = newIds(state);
    }
  }

  @Override
  public SpanContext getSpanContext() {
    SpanContext known = ids;
    return known != null ? known : drawIds();
  }

  private synchronized SpanContext drawIds() {
    SpanContext known = ids;
    if (known == null) {
      known = newIds(trace.traceState);
      ids = known;
    }
    return known;
  }

  private SpanContext newIds(TraceState state) {
    trace.list();
    return Ids.context(trace.traceId(), trace.nextSpanId(), trace.unsampledFlags(), state);
  }

  @Override
  public boolean dropTrace() {
    trace.drop();
    return true;
  }
}
