package dev.spanwise.api.internal;

import io.opentelemetry.api.trace.StatusCode;
import org.jspecify.annotations.Nullable;

/** Marks a span as failed by an exception, whose own methods may throw. */
public final class Failures {
  private Failures() {}

  /** Adds the exception event and sets the status to error. */
  public static void record(io.opentelemetry.api.trace.Span span, Throwable thrown) {
    if (span.isRecording()) {
      span.recordException(thrown);
      span.setStatus(StatusCode.ERROR, describe(thrown));
    }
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
}
