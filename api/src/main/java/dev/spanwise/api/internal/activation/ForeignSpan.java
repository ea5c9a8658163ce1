package dev.spanwise.api.internal.activation;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.values.AttributeValues;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.api.internal.values.OtelAttributes;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import org.jspecify.annotations.Nullable;

/**
 * Another engine's span behind our interface. The OpenTelemetry API cannot read a span, so this
 * remembers the name and the attributes that were set through it.
 */
public final class ForeignSpan extends AbstractSpan {
  private static final int MAX_REMEMBERED_ATTRIBUTES = 1024;

  final io.opentelemetry.api.trace.Span delegate;
  private final boolean standIn;
  private final boolean startedRecording;
  private volatile String name;
  private volatile String statusDescription = "";
  private volatile boolean ended;
  private Object[] attributes; // guarded by this

  public ForeignSpan(io.opentelemetry.api.trace.Span delegate, String name, Object[] attributes) {
    this(delegate, name, attributes, false);
  }

  /** A stand-in shows its delegate to whoever looks for a parent, and never changes or ends it. */
  ForeignSpan(
      io.opentelemetry.api.trace.Span delegate, String name, Object[] attributes, boolean standIn) {
    this.delegate = delegate;
    this.standIn = standIn;
    this.startedRecording = !standIn && delegate.isRecording();
    this.name = name;
    this.attributes = startedRecording ? attributes : FlatAttributes.NONE;
  }

  @Override
  public SpanContext getSpanContext() {
    return delegate.getSpanContext();
  }

  @Override
  public boolean isRecording() {
    return startedRecording && delegate.isRecording();
  }

  @Override
  public boolean hasEnded() {
    // Code that took the delegate from the context can end it without our knowing.
    return ended || (startedRecording && !delegate.isRecording());
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public synchronized Attributes getAttributes() {
    return OtelAttributes.from(attributes);
  }

  @Override
  protected void rename(String newName) {
    if (!hasEnded() && !standIn) {
      name = newName;
      delegate.updateName(newName);
    }
  }

  @Override
  protected synchronized void putAttribute(String key, @Nullable Object value) {
    boolean known = FlatAttributes.indexOf(attributes, key) >= 0;
    if (known || attributes.length < 2 * MAX_REMEMBERED_ATTRIBUTES) {
      attributes = FlatAttributes.with(attributes, key, value);
    }
    if (value != null) {
      OtelAttributes.convert(key, value, delegate::setAttribute);
    } else if (known) {
      // The OpenTelemetry API cannot remove an attribute. Emptying it comes closest.
      OtelAttributes.convert(key, AttributeValues.EMPTY, delegate::setAttribute);
    }
  }

  @Override
  protected void putEvent(String eventName, Attributes eventAttributes, long epochNanos) {
    if (epochNanos == NOW) {
      delegate.addEvent(eventName, eventAttributes);
    } else {
      delegate.addEvent(eventName, eventAttributes, epochNanos, NANOSECONDS);
    }
  }

  @Override
  protected void putException(Throwable exception, Attributes overrides) {
    Failures.recordOnForeign(delegate, exception, overrides);
  }

  @Override
  protected void putLink(SpanContext spanContext, Attributes linkAttributes) {
    delegate.addLink(spanContext, linkAttributes);
  }

  @Override
  protected void putStatus(StatusCode status, String description) {
    if (!standIn) {
      statusDescription = description;
      delegate.setStatus(status, description);
    }
  }

  @Override
  protected String statusDescription() {
    return statusDescription;
  }

  @Override
  protected void finish(long epochNanos) {
    ended = true;
    if (standIn) {
      return;
    }
    try {
      if (epochNanos == NOW) {
        delegate.end();
      } else {
        delegate.end(epochNanos, NANOSECONDS);
      }
    } catch (Throwable fault) {
      Log.SHARED.contained("Ending a span on the installed engine", fault);
    }
  }
}
