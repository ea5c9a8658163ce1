package dev.spanwise.internal.span;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.AttributeValues;
import dev.spanwise.api.internal.Contexts;
import dev.spanwise.api.internal.FlatAttributes;
import dev.spanwise.api.internal.SpanSource;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tracer, and the facade's way into the engine without a builder. */
final class EngineTracer implements Tracer, SpanSource {
  final Engine engine;
  final TracerScope scope;

  EngineTracer(Engine engine, TracerScope scope) {
    this.engine = engine;
    this.scope = scope;
  }

  @Override
  public SpanBuilder spanBuilder(String name) {
    return new EngineSpanBuilder(this, name);
  }

  @Override
  public AbstractSpan start(String name, Context parent) {
    return engine.start(scope, name, SpanKind.INTERNAL, parent, FlatAttributes.NONE, null, 0);
  }

  @Override
  public AbstractSpan start(
      String name,
      SpanKind kind,
      Context parent,
      Object[] attributes,
      List<SpanLink> links,
      long startEpochNanos) {
    Limits limits = engine.limits;
    if (links.isEmpty()
        && attributes.length / 2 <= limits.attributes()
        && limits.valueLength() == Limits.NONE) {
      return engine.start(scope, name, kind, parent, attributes, null, startEpochNanos);
    }
    SpanContent content = new SpanContent();
    content.putAll(attributes, limits);
    for (SpanLink link : links) {
      if (AbstractSpan.isWorthLinking(link.getSpanContext(), link.getAttributes())) {
        content.add(LinkRecord.of(link.getSpanContext(), link.getAttributes()), limits);
      }
    }
    return engine.start(
        scope, name, kind, parent, content.attributes, content.details, startEpochNanos);
  }

  @Override
  public void setTraceAttribute(Context context, String key, @Nullable Object value) {
    LocalTrace trace = engine.traceOf(Contexts.rawSpanIn(context));
    if (trace != null && trace.root != null) {
      trace.share(key, AttributeValues.copyOf(value));
    }
  }

  @Override
  public void keepTrace(Context context) {
    LocalTrace trace = engine.traceOf(Contexts.rawSpanIn(context));
    if (trace != null) {
      trace.keep();
    }
  }
}
