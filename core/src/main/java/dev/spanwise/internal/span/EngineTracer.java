package dev.spanwise.internal.span;

import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.Limits;
import dev.spanwise.internal.data.LinkRecord;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.SpanContent;
import dev.spanwise.internal.data.TracerScope;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.context.Context;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tracer, and the facade's way into the engine without a builder. */
final class EngineTracer implements Tracer, SpanSource {
  private final @Nullable Engine own;
  private final TracerScope scope;

  EngineTracer(@Nullable Engine own, TracerScope scope) {
    this.own = own;
    this.scope = scope;
  }

  /** Returns null while no engine is open. */
  private @Nullable Engine engine() {
    return own != null && !own.retired ? own : Engine.newest;
  }

  @Override
  public SpanBuilder spanBuilder(String name) {
    Engine engine = engine();
    return engine == null
        ? TracerProvider.noop().get("").spanBuilder(name)
        : new EngineSpanBuilder(engine, scope, name);
  }

  @Override
  public AbstractSpan start(String name, Context parent) {
    Engine engine = engine();
    return engine == null
        ? HiddenSpan.in(parent, name)
        : engine.start(scope, name, SpanKind.INTERNAL, parent, FlatAttributes.NONE, null, 0);
  }

  @Override
  public AbstractSpan start(
      String name,
      SpanKind kind,
      Context parent,
      Object[] attributes,
      List<SpanLink> links,
      long startEpochNanos) {
    Engine engine = engine();
    if (engine == null) {
      return HiddenSpan.in(parent, name);
    }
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
    LocalTrace trace = traceIn(context);
    if (trace != null && trace.root != null) {
      trace.share(key, AttributeValues.copyOf(value));
    }
  }

  @Override
  public void keepTrace(Context context) {
    LocalTrace trace = traceIn(context);
    if (trace != null) {
      trace.keep();
    }
  }

  /** The facade follows the newest engine, but the active span may be of an older one. */
  private @Nullable LocalTrace traceIn(Context context) {
    Span span = Contexts.rawSpanIn(context);
    Engine engine = engine();
    LocalTrace trace = engine == null ? null : engine.traceOf(span);
    List<Engine> open = Engine.open;
    for (int i = open.size() - 1; trace == null && i >= 0; i--) {
      trace = open.get(i).traceOf(span);
    }
    return trace;
  }
}
