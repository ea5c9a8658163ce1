package dev.spanwise.langchain4j;

import dev.spanwise.api.internal.Contexts;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs LangChain4j's work in a context, and reports how it ended without changing that. */
final class Work {
  private Work() {}

  static <R extends @Nullable Object> R within(
      Context context, Supplier<R> work, Consumer<Throwable> failed) {
    Scope scope = Contexts.enterBoundary(context);
    try {
      return work.get();
    } catch (Throwable thrown) {
      failed.accept(thrown);
      throw thrown;
    } finally {
      scope.close();
    }
  }

  /**
   * Returns a future that completes just after the span ends, so that whatever follows finds it
   * ended. Cancelling that future cancels the work's.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // the outcome is passed on inside
  static <R> CompletableFuture<R> whenDone(
      CompletableFuture<R> work,
      Consumer<R> completed,
      Consumer<Throwable> failed,
      Runnable cancelled) {
    CompletableFuture<R> result =
        new CompletableFuture<>() {
          @Override
          public boolean cancel(boolean interrupt) {
            work.cancel(interrupt);
            return super.cancel(interrupt);
          }
        };
    work.whenComplete(
        (value, error) -> {
          Throwable cause =
              error instanceof CompletionException && error.getCause() != null
                  ? error.getCause()
                  : error;
          if (cause == null) {
            completed.accept(value);
            result.complete(value);
          } else {
            if (cause instanceof CancellationException) {
              cancelled.run();
            } else {
              failed.accept(cause);
            }
            result.completeExceptionally(error);
          }
        });
    return result;
  }
}
