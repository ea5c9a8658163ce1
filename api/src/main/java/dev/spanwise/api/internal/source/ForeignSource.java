package dev.spanwise.api.internal.source;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.ForeignSpan;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.values.OtelAttributes;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import java.util.List;

/** Starts spans on an engine that is known only through the OpenTelemetry API. */
final class ForeignSource implements SpanSource {
  private final Tracer tracer;

  ForeignSource(Tracer tracer) {
    this.tracer = tracer;
  }

  @Override
  public AbstractSpan start(
      String name,
      SpanKind kind,
      Context parent,
      Object[] attributes,
      List<SpanLink> links,
      long startEpochNanos) {
    name = AbstractSpan.nameOrFallback(name);
    try {
      SpanBuilder builder = tracer.spanBuilder(name).setParent(parent).setSpanKind(kind);
      if (attributes.length > 0) {
        builder.setAllAttributes(OtelAttributes.from(attributes));
      }
      for (SpanLink link : links) {
        builder.addLink(link.getSpanContext(), link.getAttributes());
      }
      if (startEpochNanos != 0) {
        builder.setStartTimestamp(startEpochNanos, NANOSECONDS);
      }
      io.opentelemetry.api.trace.Span started = builder.startSpan();
      return started instanceof AbstractSpan ours
          ? ours
          : new ForeignSpan(started, name, attributes);
    } catch (Throwable fault) {
      Log.SHARED.contained("Starting a span on the installed engine", fault);
      // Its children and outgoing headers then name the parent, so nothing is orphaned.
      SpanContext parentIds = io.opentelemetry.api.trace.Span.fromContext(parent).getSpanContext();
      return new ForeignSpan(io.opentelemetry.api.trace.Span.wrap(parentIds), name, attributes);
    }
  }
}
