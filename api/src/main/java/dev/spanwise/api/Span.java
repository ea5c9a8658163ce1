package dev.spanwise.api;

import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One timed operation. It is also an OpenTelemetry span, so it can be handed to any library that
 * takes one.
 *
 * <p>Every method is safe from any thread, never throws for bad data, and changes nothing once the
 * span has ended. Only Spanwise implements this interface, and it may gain methods.
 */
public interface Span extends io.opentelemetry.api.trace.Span, AutoCloseable {

  /** Returns the name, or an empty string for a no-op span. */
  String getName();

  /** Renames the span. Null is ignored. */
  Span setName(String name);

  /** The same as {@link #setName}. */
  @Override
  Span updateName(String name);

  /** Returns a snapshot of the attributes, which is empty for a span that is not sampled. */
  Attributes getAttributes();

  /**
   * Sets an attribute, or removes it if the value is null.
   *
   * <p>A value is a string, number, boolean or {@code byte[]}, or an array, collection or map of
   * such values, nested up to 24 deep. It is copied as it stands now. Any other object is recorded
   * as its {@code toString()}.
   */
  Span setAttribute(String key, @Nullable Object value);

  /** Sets an attribute, or removes it if the value is null. */
  @Override
  Span setAttribute(String key, @Nullable String value);

  /** Sets an attribute, or removes it if the value is null. */
  @Override
  Span setAttribute(String key, @Nullable Value<?> value);

  @Override
  Span setAttribute(String key, long value);

  @Override
  Span setAttribute(String key, double value);

  @Override
  Span setAttribute(String key, boolean value);

  /** Sets an attribute. A null value is ignored, as instrumentation libraries expect. */
  @Override
  <T> Span setAttribute(AttributeKey<T> key, @Nullable T value);

  @Override
  Span setAttribute(AttributeKey<Long> key, int value);

  /** Removes an attribute, as setting it to null does. */
  Span removeAttribute(String key);

  /** Sets each entry as {@link #setAttribute(String, Object)} does. */
  Span setAttributes(Map<String, ?> attributes);

  @Override
  Span setAllAttributes(Attributes attributes);

  @Override
  Span addEvent(String name);

  @Override
  Span addEvent(String name, Instant timestamp);

  @Override
  Span addEvent(String name, long timestamp, TimeUnit unit);

  @Override
  Span addEvent(String name, Attributes attributes);

  @Override
  Span addEvent(String name, Attributes attributes, Instant timestamp);

  @Override
  Span addEvent(String name, Attributes attributes, long timestamp, TimeUnit unit);

  @Override
  Span addLink(SpanContext spanContext);

  /** Adds a link. One with empty ids is kept only if it has attributes or a trace state. */
  @Override
  Span addLink(SpanContext spanContext, Attributes attributes);

  /** Adds the links in order. */
  Span addLinks(Iterable<SpanLink> links);

  /** Sets the status: {@code OK} is final, and {@code UNSET} is ignored. */
  @Override
  Span setStatus(StatusCode status);

  /** Sets the status as {@link #setStatus(StatusCode)} does. Only an error keeps a description. */
  @Override
  Span setStatus(StatusCode status, String description);

  /** Adds an {@code exception} event, and leaves the status alone. */
  @Override
  Span recordException(Throwable exception);

  /** Adds an {@code exception} event. The given attributes override those of the exception. */
  @Override
  Span recordException(Throwable exception, Attributes attributes);

  /** Ends the span, as {@link #end()} does. */
  @Override
  void close();
}
