package dev.spanwise.internal.span;

import dev.spanwise.api.internal.FlatAttributes;
import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/** Something that happened during a span. Immutable. */
public final class SpanEvent {
  public final String name;
  public final long epochNanos;

  /** In the form of {@link FlatAttributes}. */
  public final Object[] attributes;

  public final int droppedAttributes;

  /** Soft, because an exception can hold any amount of memory that the queue does not count. */
  private final @Nullable SoftReference<Throwable> exception;

  /** Whether the attributes no longer say all that the exception does. */
  final boolean rewritten;

  SpanEvent(
      String name,
      long epochNanos,
      Object[] attributes,
      int droppedAttributes,
      @Nullable Throwable exception,
      boolean rewritten) {
    this.name = name;
    this.epochNanos = epochNanos;
    this.attributes = attributes;
    this.droppedAttributes = droppedAttributes;
    this.exception = exception == null ? null : new SoftReference<>(exception);
    this.rewritten = rewritten;
  }

  SpanEvent(SpanEvent original, String name, Object[] attributes) {
    this.name = name;
    this.epochNanos = original.epochNanos;
    this.attributes = attributes;
    this.droppedAttributes = original.droppedAttributes;
    this.exception = original.exception;
    this.rewritten = true;
  }

  /** Returns the recorded exception, whose own messages are not redacted. */
  public @Nullable Throwable exception() {
    return exception == null ? null : exception.get();
  }
}
