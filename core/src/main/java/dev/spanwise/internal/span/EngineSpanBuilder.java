package dev.spanwise.internal.span;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.NoopSpan;
import dev.spanwise.api.internal.source.FirstUse;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.internal.data.Details;
import dev.spanwise.internal.data.LinkRecord;
import dev.spanwise.internal.data.SpanContent;
import dev.spanwise.internal.data.TracerScope;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** OpenTelemetry's builder. A span that it starts takes over its content, without a copy. */
final class EngineSpanBuilder extends SpanContent implements SpanBuilder {
  private final Engine engine;
  private final TracerScope scope;
  private final String name;
  private SpanKind kind = SpanKind.INTERNAL;
  private @Nullable Context parent;
  private long startEpochNanos;

  EngineSpanBuilder(Engine engine, TracerScope scope, String name) {
    this.engine = engine;
    this.scope = scope;
    this.name = name;
  }

  @Override
  public SpanBuilder setParent(Context context) {
    if (context != null) {
      parent = context;
    }
    return this;
  }

  @Override
  public SpanBuilder setNoParent() {
    return FirstUse.ofContexts() ? setParent(Context.root()) : this;
  }

  @Override
  public SpanBuilder addLink(SpanContext target) {
    return addLink(target, Attributes.empty());
  }

  @Override
  public SpanBuilder addLink(SpanContext target, Attributes linkAttributes) {
    Attributes given = linkAttributes == null ? Attributes.empty() : linkAttributes;
    if (AbstractSpan.isWorthLinking(target, given)) {
      add(LinkRecord.of(target, given), engine.limits);
    }
    return this;
  }

  @Override
  public SpanBuilder setAttribute(String key, @Nullable String value) {
    return set(key, value);
  }

  @Override
  public SpanBuilder setAttribute(String key, long value) {
    return set(key, value);
  }

  @Override
  public SpanBuilder setAttribute(String key, double value) {
    return set(key, value);
  }

  @Override
  public SpanBuilder setAttribute(String key, boolean value) {
    return set(key, value);
  }

  @Override
  public <T> SpanBuilder setAttribute(AttributeKey<T> key, @Nullable T value) {
    return key == null || value == null
        ? this
        : set(key.getKey(), AttributeValues.copyOf(key, value));
  }

  private SpanBuilder set(@Nullable String key, @Nullable Object value) {
    if (key != null && !key.isEmpty() && value != null) {
      put(key, value, engine.limits);
    }
    return this;
  }

  @Override
  public SpanBuilder setSpanKind(SpanKind spanKind) {
    if (spanKind != null) {
      kind = spanKind;
    }
    return this;
  }

  @Override
  public SpanBuilder setStartTimestamp(long timestamp, TimeUnit unit) {
    if (timestamp >= 0 && unit != null) {
      startEpochNanos = unit.toNanos(timestamp);
    }
    return this;
  }

  @Override
  public Span startSpan() {
    if (!FirstUse.ofContexts()) {
      return NoopSpan.INSTANCE;
    }
    // An activation that is over stays, so a Context.current() that the caller holds is still
    // right.
    Context context = parent == null ? Context.current() : parent;
    Object[] taken = attributes;
    Details takenDetails = details;
    attributes = FlatAttributes.NONE;
    details = null;
    return engine.start(scope, name, kind, context, taken, takenDetails, startEpochNanos);
  }
}
