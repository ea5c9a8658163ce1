package dev.spanwise.api;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.Times;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.Chain;
import dev.spanwise.api.internal.values.StartAttributes;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to start a span. Options are immutable: each method returns a changed copy, so they can be
 * kept in a constant and shared between threads.
 */
public final class SpanOptions {
  private final Fields fields;

  private SpanOptions(Fields fields) {
    this.fields = fields;
  }

  /** Returns options for an active, internal span whose parent is the active span. */
  public static SpanOptions named(String name) {
    return new SpanOptions(new Fields(name));
  }

  /** Adds an attribute that the sampler can see. See {@link Span#setAttribute(String, Object)}. */
  public SpanOptions attribute(String key, @Nullable Object value) {
    Fields changed = fields.copy();
    changed.attributes = fields.attributes.with(key, AttributeValues.copyOf(value));
    return new SpanOptions(changed);
  }

  /** Adds each entry as {@link #attribute} does. */
  public SpanOptions attributes(Map<String, ?> attributes) {
    Fields changed = fields.copy();
    AttributeValues.forEachEntry(
        attributes, (key, value) -> changed.attributes = changed.attributes.with(key, value));
    return new SpanOptions(changed);
  }

  /** Sets the kind, which is {@code INTERNAL} by default. */
  public SpanOptions kind(SpanKind kind) {
    Fields changed = fields.copy();
    changed.kind = kind == null ? fields.kind : kind;
    return new SpanOptions(changed);
  }

  /** Sets the parent in place of the active span. It may have ended. Null starts a new trace. */
  public SpanOptions parentSpan(io.opentelemetry.api.trace.@Nullable Span parent) {
    Fields changed = fields.copy();
    changed.parentSpan = parent == null ? io.opentelemetry.api.trace.Span.getInvalid() : parent;
    return new SpanOptions(changed);
  }

  /** Starts a new trace, whatever span is active. */
  public SpanOptions noParent() {
    return parentSpan(null);
  }

  /**
   * Takes the parent and the baggage from a context, such as one extracted from request headers, in
   * place of the current one. {@link #parentSpan} still wins. Null starts a new trace.
   */
  public SpanOptions parentContext(@Nullable Context context) {
    Fields changed = fields.copy();
    changed.parentContext = context == null ? Context.root() : Contexts.asCaptured(context);
    return new SpanOptions(changed);
  }

  /** Leaves the active span as it is, so that later spans are siblings of this one. */
  public SpanOptions inactive() {
    Fields changed = fields.copy();
    changed.active = false;
    return new SpanOptions(changed);
  }

  /** Adds a link that the sampler can see. */
  public SpanOptions link(SpanLink link) {
    Fields changed = fields.copy();
    changed.links = fields.links.plus(link);
    return new SpanOptions(changed);
  }

  /** Sets the start time, which is the moment of starting by default. */
  public SpanOptions startTime(Instant time) {
    Fields changed = fields.copy();
    changed.startEpochNanos = Times.epochNanos(time);
    return new SpanOptions(changed);
  }

  boolean isActive() {
    return fields.active;
  }

  Context parentWithin(Context current) {
    Context context = fields.parentContext == null ? current : fields.parentContext;
    return fields.parentSpan == null ? context : Contexts.withSpan(context, fields.parentSpan);
  }

  AbstractSpan start(SpanSource source, Context parent) {
    return source.start(
        fields.name,
        fields.kind,
        parent,
        fields.attributes.flat(),
        fields.links.toList(),
        fields.startEpochNanos);
  }

  /** Changed only before a final field publishes it. */
  private static final class Fields {
    final String name;
    SpanKind kind = SpanKind.INTERNAL;
    StartAttributes attributes = StartAttributes.NONE;
    Chain<SpanLink> links = Chain.empty();
    io.opentelemetry.api.trace.@Nullable Span parentSpan;
    @Nullable Context parentContext;
    long startEpochNanos;
    boolean active = true;

    Fields(String name) {
      this.name = name;
    }

    Fields copy() {
      Fields copy = new Fields(name);
      copy.kind = kind;
      copy.attributes = attributes;
      copy.links = links;
      copy.parentSpan = parentSpan;
      copy.parentContext = parentContext;
      copy.startEpochNanos = startEpochNanos;
      copy.active = active;
      return copy;
    }
  }
}
