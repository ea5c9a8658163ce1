package dev.spanwise.internal.data;

import dev.spanwise.api.internal.values.FlatAttributes;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** Something that happened during a span. Immutable. */
public final class SpanEvent {
  private static final int WEAK_REFERENCE_BYTES = 48;

  public final String name;
  public final long epochNanos;

  /** In the form of {@link FlatAttributes}. */
  public final Object[] attributes;

  public final int droppedAttributes;

  /** Not redacted. Null unless a destination has asked for copies of exceptions. */
  public final @Nullable ExceptionCopy copy;

  /**
   * Weak, because an exception can reach any amount of memory. Null unless the attributes say all
   * that the exception does, since it would give away what was taken out of them.
   */
  final @Nullable WeakReference<Throwable> exception;

  SpanEvent(String name, long epochNanos, Object[] attributes, int droppedAttributes) {
    this(name, epochNanos, attributes, droppedAttributes, null, null);
  }

  public SpanEvent(
      String name,
      long epochNanos,
      Object[] attributes,
      int droppedAttributes,
      @Nullable Throwable exception,
      @Nullable ExceptionCopy copy) {
    this.name = name;
    this.epochNanos = epochNanos;
    this.attributes = attributes;
    this.droppedAttributes = droppedAttributes;
    this.exception = exception == null ? null : new WeakReference<>(exception);
    this.copy = copy;
  }

  /** Makes a rewritten event, which keeps nothing of the exception but these attributes. */
  SpanEvent(SpanEvent original, String name, Object[] attributes) {
    this(name, original.epochNanos, attributes, original.droppedAttributes);
  }

  /** Returns what the event holds in the heap besides its name and attributes. */
  public long extraBytes() {
    return (exception == null ? 0 : WEAK_REFERENCE_BYTES) + (copy == null ? 0 : copy.bytes());
  }
}
