package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.sdk.trace.data.LinkData;

/** A link as a span holds it. Immutable. */
public final class LinkRecord {
  public final SpanContext target;

  /** In the form of {@link FlatAttributes}. */
  public final Object[] attributes;

  public final int droppedAttributes;

  LinkRecord(SpanContext target, Object[] attributes, int droppedAttributes) {
    this.target = target;
    this.attributes = attributes;
    this.droppedAttributes = droppedAttributes;
  }

  /** Copies the ids too, since any class can be a {@code SpanContext}. */
  public static LinkRecord of(SpanContext target, Attributes attributes) {
    return new LinkRecord(Ids.checked(target), OtelAttributes.flatten(attributes), 0);
  }

  public LinkData toLinkData() {
    Attributes converted = OtelAttributes.from(attributes);
    return LinkData.create(target, converted, converted.size() + droppedAttributes);
  }
}
