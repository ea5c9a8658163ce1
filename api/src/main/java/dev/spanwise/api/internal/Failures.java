package dev.spanwise.api.internal;

import io.opentelemetry.api.trace.StatusCode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** Marks a span as failed by an exception, whose own methods may throw. */
public final class Failures {
  private static final ThreadLocal<Stored> LAST_STORED = new ThreadLocal<>();

  private Failures() {}

  /** Adds the exception event and sets the status to error. */
  public static void record(io.opentelemetry.api.trace.Span span, Throwable thrown) {
    if (span.isRecording()) {
      span.recordException(thrown);
      span.setStatus(StatusCode.ERROR, describe(thrown));
      noteStored(span, thrown);
    }
  }

  /** Remembers that an exception's stack trace is on a span, for the spans that it passes next. */
  public static void noteStored(io.opentelemetry.api.trace.Span span, Throwable thrown) {
    LAST_STORED.set(new Stored(new WeakReference<>(thrown), span.getSpanContext().getTraceId()));
  }

  /** Returns whether this is the exception that the thread last stored in the span's trace. */
  public static boolean isStored(io.opentelemetry.api.trace.Span span, Throwable thrown) {
    Stored last = LAST_STORED.get();
    return last != null
        && last.thrown().refersTo(thrown)
        && last.traceId().equals(span.getSpanContext().getTraceId());
  }

  /** Returns the message, or the class name if there is none. */
  public static String describe(Throwable thrown) {
    String message = messageOf(thrown);
    return message == null ? thrown.getClass().getName() : message;
  }

  public static @Nullable String messageOf(Throwable thrown) {
    try {
      return thrown.getMessage();
    } catch (Throwable fault) {
      Log.SHARED.contained("Reading an exception", fault);
      return null;
    }
  }

  /** Returns as much of the stack trace as could be printed. */
  public static String stackTraceOf(Throwable thrown) {
    StringWriter text = new StringWriter();
    try {
      thrown.printStackTrace(new PrintWriter(text));
    } catch (Throwable fault) {
      Log.SHARED.contained("Reading an exception", fault);
    }
    return text.toString();
  }

  private record Stored(WeakReference<Throwable> thrown, String traceId) {}
}
