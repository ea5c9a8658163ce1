package dev.spanwise.api;

import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.NoopSpan;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Mirrors a stage, completing after the span has ended. Handing back the stage itself would not do:
 * it runs its newest callbacks first, so the caller's follow-up work would count towards the span.
 */
final class TracedFuture<T extends @Nullable Object> extends CompletableFuture<T> {
  private final CompletionStage<T> stage;

  private TracedFuture(CompletionStage<T> stage) {
    this.stage = stage;
  }

  // Work that returns null gives null, as it would without a span.
  @SuppressWarnings({"NullAway", "FutureReturnValueIgnored"})
  static <T extends @Nullable Object> CompletableFuture<T> of(
      @Nullable CompletionStage<T> stage, Span span) {
    if (stage == null) {
      span.end();
      return null;
    }
    if (span == NoopSpan.INSTANCE && stage.getClass() == CompletableFuture.class) {
      return stage.toCompletableFuture();
    }
    TracedFuture<T> mirror = new TracedFuture<>(stage);
    stage.whenComplete(
        (result, failure) -> {
          try {
            if (failure != null) {
              Failures.record(span, unwrap(failure));
            }
            span.end();
          } finally {
            if (failure == null) {
              mirror.complete(result);
            } else {
              mirror.completeExceptionally(failure);
            }
          }
        });
    return mirror;
  }

  private static Throwable unwrap(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    if (stage instanceof Future<?> future) {
      try {
        future.cancel(mayInterruptIfRunning);
      } catch (UnsupportedOperationException minimalStage) {
        // Such a stage cannot be cancelled: its work and its span run to their end.
      }
    }
    return super.cancel(mayInterruptIfRunning);
  }
}
