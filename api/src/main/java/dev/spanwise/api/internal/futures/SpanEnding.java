package dev.spanwise.api.internal.futures;

import dev.spanwise.api.Span;
import dev.spanwise.api.internal.errors.Failures;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Ends a span with a future's outcome. A second caller returns only once the span has ended. */
final class SpanEnding implements BiFunction<@Nullable Object, @Nullable Throwable, Boolean> {
  private @Nullable Span open; // guarded by this

  SpanEnding(Span span) {
    open = span;
  }

  @Override
  public synchronized Boolean apply(@Nullable Object result, @Nullable Throwable failure) {
    Span span = open;
    if (span == null) {
      return false;
    }
    open = null;
    try {
      if (failure != null) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : null;
        Failures.record(span, cause == null ? failure : cause);
      }
    } finally {
      span.end();
    }
    return true;
  }
}
