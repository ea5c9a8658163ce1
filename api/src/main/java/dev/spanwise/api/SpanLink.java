package dev.spanwise.api;

import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;

/** A reference from a span to a related one, usually in another trace. */
public final class SpanLink {
  private final SpanContext spanContext;
  private final Attributes attributes;

  private SpanLink(SpanContext spanContext, Attributes attributes) {
    this.spanContext = spanContext == null ? SpanContext.getInvalid() : spanContext;
    this.attributes = attributes == null ? Attributes.empty() : attributes;
  }

  /** Returns a link without attributes. */
  public static SpanLink to(SpanContext spanContext) {
    return new SpanLink(spanContext, Attributes.empty());
  }

  /** Returns a link whose attributes describe the relation. */
  public static SpanLink to(SpanContext spanContext, Attributes attributes) {
    return new SpanLink(spanContext, attributes);
  }

  /** Returns the ids of the linked span. */
  public SpanContext getSpanContext() {
    return spanContext;
  }

  /** Returns the attributes of the link. */
  public Attributes getAttributes() {
    return attributes;
  }

  @Override
  public String toString() {
    return "SpanLink{" + spanContext.getTraceId() + "-" + spanContext.getSpanId() + "}";
  }
}
