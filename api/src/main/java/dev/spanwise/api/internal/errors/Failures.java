package dev.spanwise.api.internal.errors;

import dev.spanwise.api.internal.values.OtelAttributes;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import java.lang.ref.WeakReference;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Marks a span as failed by an exception. */
public final class Failures {
  /**
   * An exception, and the hash of its trace's id. Made of the JDK's classes alone, since the thread
   * may outlive our class loader.
   */
  private static final ThreadLocal<Map.Entry<WeakReference<Throwable>, Integer>> LAST_STORED =
      new ThreadLocal<>();

  private Failures() {}

  /** Adds the exception event and sets the status to error. */
  public static void record(Span span, Throwable thrown) {
    if (span.isRecording()) {
      span.recordException(thrown);
      span.setStatus(StatusCode.ERROR, describe(thrown));
      noteStored(span, thrown);
    }
  }

  /** Remembers that an exception's stack trace is on a span, for the spans that it passes next. */
  public static void noteStored(Span span, Throwable thrown) {
    LAST_STORED.set(Map.entry(new WeakReference<>(thrown), traceOf(span)));
  }

  /** Returns whether this is the exception that the thread last stored in the span's trace. */
  public static boolean isStored(Span span, Throwable thrown) {
    Map.Entry<WeakReference<Throwable>, Integer> last = LAST_STORED.get();
    return last != null && last.getKey().refersTo(thrown) && last.getValue() == traceOf(span);
  }

  private static int traceOf(Span span) {
    return span.getSpanContext().getTraceId().hashCode();
  }

  /** Returns the message unless it is {@link Withheld}, or the class name if there is none. */
  public static String describe(Throwable thrown) {
    return describe(thrown, Withheld.noticeFor(thrown, Span.getInvalid()));
  }

  /** As {@link #describe(Throwable)}, for a caller that knows the notice. */
  public static String describe(Throwable thrown, @Nullable String notice) {
    String message = Throwables.messageOf(thrown, notice);
    return message == null ? thrown.getClass().getName() : message;
  }

  /** Returns the attributes of the conventions' exception event, as in {@code FlatAttributes}. */
  public static Object[] attributesOf(Throwable thrown, @Nullable String notice) {
    String type = Throwables.typeOf(thrown);
    String message = Throwables.messageOf(thrown, notice);
    String stack = StackTraces.of(thrown, notice);
    return message == null
        ? new Object[] {"exception.type", type, "exception.stacktrace", stack}
        : new Object[] {
          "exception.type", type, "exception.message", message, "exception.stacktrace", stack
        };
  }

  /**
   * Records an exception on another engine's span. That engine hands the object on to its exporters
   * and lets it print itself, so one with something to withhold, or that cannot, goes as text.
   */
  public static void recordOnForeign(Span span, Throwable thrown, Attributes overrides) {
    String notice = Withheld.noticeFor(thrown, span);
    if (notice == null && Throwables.chainOf(thrown).size() < Throwables.MAX_CHAIN) {
      try {
        span.recordException(thrown, overrides);
        return;
      } catch (Throwable fault) {
        Throwables.unreadable(thrown, fault);
      }
    }
    Attributes own = OtelAttributes.from(attributesOf(thrown, notice));
    span.addEvent("exception", own.toBuilder().putAll(overrides).build());
  }
}
