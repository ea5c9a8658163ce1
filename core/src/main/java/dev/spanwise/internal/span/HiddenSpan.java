package dev.spanwise.internal.span;

import dev.spanwise.api.internal.AbstractSpan;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;

/** Stands in for its parent, so that neither children nor outgoing headers ever name it. */
final class HiddenSpan extends QuietSpan {
  /** The nearest ancestor that is not hidden, or the invalid span. */
  final Span visible;

  HiddenSpan(String name, Span visible) {
    super(name);
    this.visible = visible;
  }

  @Override
  public SpanContext getSpanContext() {
    return visible.getSpanContext();
  }

  @Override
  public boolean dropTrace() {
    return visible instanceof AbstractSpan ours && ours.dropTrace();
  }
}
