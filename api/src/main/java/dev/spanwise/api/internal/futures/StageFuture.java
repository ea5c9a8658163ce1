package dev.spanwise.api.internal.futures;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The future of a stage that is none itself, and that may refuse {@code toCompletableFuture}. */
final class StageFuture<T extends @Nullable Object> extends CompletableFuture<T> {
  private final CompletionStage<T> stage;

  private StageFuture(CompletionStage<T> stage) {
    this.stage = stage;
  }

  /** Returns the stage itself if it is a whole future, which a minimal stage is not. */
  @SuppressWarnings("FutureReturnValueIgnored")
  static <T extends @Nullable Object> CompletableFuture<T> of(CompletionStage<T> stage) {
    if (stage instanceof CompletableFuture<T> future && isWhole(future)) {
      return future;
    }
    StageFuture<T> future = new StageFuture<>(stage);
    stage.whenComplete(
        (result, failure) -> {
          if (failure == null) {
            future.complete(result);
          } else {
            future.completeExceptionally(failure);
          }
        });
    return future;
  }

  @SuppressWarnings("ReturnValueIgnored")
  private static boolean isWhole(CompletableFuture<?> future) {
    try {
      future.isDone();
      return true;
    } catch (UnsupportedOperationException minimalStage) {
      return false;
    }
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    if (stage instanceof Future<?> future) {
      try {
        future.cancel(mayInterruptIfRunning);
      } catch (UnsupportedOperationException minimalStage) {
        // Such a stage cannot be cancelled: its work runs to its end.
      }
    }
    return super.cancel(mayInterruptIfRunning);
  }
}
