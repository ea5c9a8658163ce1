package dev.spanwise.internal.span;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;

/** Stands in for its parent, so that neither children nor outgoing headers ever name it. */
final class HiddenSpan extends QuietSpan {
  /** The nearest ancestor that is not hidden, or the invalid span. */
  final Span visible;

  HiddenSpan(String name, Span visible) {
    super(name);
    this.visible = visible;
  }

  /** Returns one that stands in for the span of a context. */
  static HiddenSpan in(Context context, String name) {
    return new HiddenSpan(name, visibleIn(context));
  }

  static Span visibleIn(Context context) {
    Span span = Contexts.rawSpanIn(context);
    return span instanceof HiddenSpan hidden ? hidden.visible : span;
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
