package dev.spanwise.api.internal.activation;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.errors.Withheld;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Times;
import dev.spanwise.api.internal.values.AttributeValues;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reduces the many overloads of {@link Span} to one operation of each kind, after checking the
 * arguments, and ends the span's activation together with the span.
 */
public abstract class AbstractSpan implements Span {
  /** In place of a time: the moment of the call. */
  protected static final long NOW = 0;

  /** Set and cleared by the thread that the span is active on. */
  @Nullable Activation activation;

  protected AbstractSpan() {}

  /** Returns the name, or for a blank one the same placeholder as the stock SDK. */
  public static String nameOrFallback(@Nullable String name) {
    return name == null || name.trim().isEmpty() ? "<unspecified span name>" : name;
  }

  /** Returns whether a link says anything: one with empty ids needs attributes or a trace state. */
  public static boolean isWorthLinking(@Nullable SpanContext target, Attributes attributes) {
    return target != null
        && (target.isValid() || !attributes.isEmpty() || !target.getTraceState().isEmpty());
  }

  public abstract boolean hasEnded();

  protected abstract void rename(String name);

  /** Stores a value from {@link AttributeValues}, or removes the attribute for null. */
  protected abstract void putAttribute(String key, @Nullable Object value);

  protected abstract void putEvent(String name, Attributes attributes, long epochNanos);

  protected abstract void putException(Throwable exception, Attributes overrides);

  protected abstract void putLink(SpanContext spanContext, Attributes attributes);

  protected abstract void putStatus(StatusCode status, String description);

  /** Returns the description of the status, as far as it is known. */
  protected String statusDescription() {
    return "";
  }

  /** Ends the span. Called again for each further {@code end}. */
  protected abstract void finish(long epochNanos);

  /**
   * Drops this process's part of the span's trace: whatever of it has not been exported yet, and
   * every span that is started in it later. Returns false if the engine cannot.
   */
  public boolean dropTrace() {
    return false;
  }

  @Override
  public final Span setName(String name) {
    if (name != null) {
      rename(name);
    }
    return this;
  }

  @Override
  public final Span updateName(String name) {
    return setName(name);
  }

  private boolean takes(@Nullable String key) {
    return isRecording() && key != null && !key.isEmpty();
  }

  @Override
  public final Span setAttribute(String key, @Nullable Object value) {
    if (takes(key)) {
      putAttribute(key, AttributeValues.copyOf(value));
    }
    return this;
  }

  @Override
  public final Span setAttribute(String key, @Nullable String value) {
    if (takes(key)) {
      putAttribute(key, value);
    }
    return this;
  }

  @Override
  public final Span setAttribute(String key, @Nullable Value<?> value) {
    return setAttribute(key, (Object) value);
  }

  @Override
  public final Span setAttribute(String key, long value) {
    if (takes(key)) {
      putAttribute(key, value);
    }
    return this;
  }

  @Override
  public final Span setAttribute(String key, double value) {
    if (takes(key)) {
      putAttribute(key, value);
    }
    return this;
  }

  @Override
  public final Span setAttribute(String key, boolean value) {
    if (takes(key)) {
      putAttribute(key, value);
    }
    return this;
  }

  @Override
  public final <T> Span setAttribute(AttributeKey<T> key, @Nullable T value) {
    putTyped(key, value);
    return this;
  }

  @Override
  public final Span setAttribute(AttributeKey<Long> key, int value) {
    return key == null ? this : setAttribute(key.getKey(), (long) value);
  }

  @Override
  public final Span removeAttribute(String key) {
    return setAttribute(key, (Object) null);
  }

  private void putTyped(@Nullable AttributeKey<?> key, @Nullable Object value) {
    if (key != null && value != null && takes(key.getKey())) {
      putAttribute(key.getKey(), AttributeValues.copyOf(key, value));
    }
  }

  @Override
  public final Span setAttributes(Map<String, ?> attributes) {
    if (isRecording()) {
      AttributeValues.forEachEntry(attributes, this::putAttribute);
    }
    return this;
  }

  @Override
  public final Span setAllAttributes(Attributes attributes) {
    if (attributes != null && isRecording()) {
      attributes.forEach(this::putTyped);
    }
    return this;
  }

  @Override
  public final Span addEvent(String name) {
    return addEventAt(name, null, NOW);
  }

  @Override
  public final Span addEvent(String name, Instant timestamp) {
    return addEventAt(name, null, Times.epochNanos(timestamp));
  }

  @Override
  public final Span addEvent(String name, long timestamp, TimeUnit unit) {
    return addEventAt(name, null, Times.epochNanos(timestamp, unit));
  }

  @Override
  public final Span addEvent(String name, Attributes attributes) {
    return addEventAt(name, attributes, NOW);
  }

  @Override
  public final Span addEvent(String name, Attributes attributes, Instant timestamp) {
    return addEventAt(name, attributes, Times.epochNanos(timestamp));
  }

  @Override
  public final Span addEvent(String name, Attributes attributes, long timestamp, TimeUnit unit) {
    return addEventAt(name, attributes, Times.epochNanos(timestamp, unit));
  }

  private Span addEventAt(@Nullable String name, @Nullable Attributes attributes, long epochNanos) {
    if (name != null && isRecording()) {
      Attributes given = orEmpty(attributes);
      putEvent(
          name, name.equals("exception") ? Withheld.unlessQuoting(given, this) : given, epochNanos);
    }
    return this;
  }

  @Override
  public final Span addLink(SpanContext spanContext) {
    return addLink(spanContext, Attributes.empty());
  }

  @Override
  public final Span addLink(SpanContext spanContext, Attributes attributes) {
    if (isRecording() && isWorthLinking(spanContext, orEmpty(attributes))) {
      putLink(spanContext, orEmpty(attributes));
    }
    return this;
  }

  @Override
  public final Span addLinks(Iterable<SpanLink> links) {
    if (links == null || !isRecording()) {
      return this;
    }
    try {
      for (SpanLink link : links) {
        if (link != null) {
          addLink(link.getSpanContext(), link.getAttributes());
        }
      }
    } catch (RuntimeException fault) {
      Log.SHARED.contained("Reading a list of links", fault);
    }
    return this;
  }

  @Override
  public final Span setStatus(StatusCode status) {
    return setStatus(status, "");
  }

  @Override
  public final Span setStatus(StatusCode status, @Nullable String description) {
    if (status != null && status != StatusCode.UNSET) {
      String given = status == StatusCode.ERROR && description != null ? description : "";
      putStatus(status, Withheld.unlessQuoting(given, this));
    }
    return this;
  }

  @Override
  public final Span recordException(Throwable exception) {
    return recordException(exception, Attributes.empty());
  }

  @Override
  public final Span recordException(Throwable exception, Attributes attributes) {
    if (exception != null && isRecording()) {
      try {
        putException(exception, Withheld.unlessQuoting(orEmpty(attributes), this));
        withholdEarlierStatus();
      } catch (Throwable fault) {
        Log.SHARED.contained("Recording an exception", fault);
      }
    }
    return this;
  }

  /** A status may have been set from an exception's message before that was known as content. */
  private void withholdEarlierStatus() {
    String said = statusDescription();
    String safe = Withheld.unlessQuoting(said, this);
    if (!safe.equals(said)) {
      putStatus(StatusCode.ERROR, safe);
    }
  }

  @Override
  public final void end() {
    endAt(NOW);
  }

  @Override
  public final void end(long timestamp, TimeUnit unit) {
    endAt(Times.epochNanos(timestamp, unit));
  }

  @Override
  public final void end(Instant timestamp) {
    endAt(Times.epochNanos(timestamp));
  }

  @Override
  public final void close() {
    endAt(NOW);
  }

  @SuppressWarnings("EmptyCatch") // the thread's next call undoes the activation
  private void endAt(long epochNanos) {
    finish(epochNanos);
    Activation own = activation;
    if (own != null) {
      try {
        own.spanEnded();
      } catch (VirtualMachineError noRoom) {
      }
    }
  }

  @Override
  public Context storeInContext(Context context) {
    return Contexts.withSpan(context == null ? Context.root() : context, this);
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // the caller closes it
  public Scope makeCurrent() {
    Context current = Contexts.current();
    return ContextScope.enter(Contexts.withSpan(current, this), current);
  }

  @Override
  public String toString() {
    SpanContext ids = getSpanContext();
    return "Span{" + getName() + ", " + ids.getTraceId() + "-" + ids.getSpanId() + "}";
  }

  private static Attributes orEmpty(@Nullable Attributes attributes) {
    return attributes == null ? Attributes.empty() : attributes;
  }
}
