package dev.spanwise.api.internal.activation;

import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import org.jspecify.annotations.Nullable;

/** A span that keeps no data. */
public abstract class NonRecordingSpan extends AbstractSpan {
  protected NonRecordingSpan() {}

  @Override
  public final boolean isRecording() {
    return false;
  }

  @Override
  public final Attributes getAttributes() {
    return Attributes.empty();
  }

  @Override
  protected final void putAttribute(String key, @Nullable Object value) {}

  @Override
  protected final void putEvent(String name, Attributes attributes, long epochNanos) {}

  @Override
  protected final void putException(Throwable exception, Attributes overrides) {}

  @Override
  protected final void putLink(SpanContext spanContext, Attributes attributes) {}

  @Override
  protected final void putStatus(StatusCode status, String description) {}
}
