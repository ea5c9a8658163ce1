package dev.spanwise.langchain4j.internal.support;

import dev.spanwise.api.internal.activation.Contexts;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs LangChain4j's work in a context, and reports how it ended without changing that. */
public final class Work {
  private Work() {}

  public static <R extends @Nullable Object> R within(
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

  /** What becomes of a span when its future completes. */
  public record Ending<R>(Consumer<R> completed, Consumer<Throwable> failed, Runnable cancelled) {
    private void accept(R value, @Nullable Throwable error) {
      Throwable cause = unwrapped(error);
      if (cause == null) {
        completed.accept(value);
      } else if (cause instanceof CancellationException) {
        cancelled.run();
      } else {
        failed.accept(cause);
      }
    }
  }

  public static @Nullable Throwable unwrapped(@Nullable Throwable error) {
    return error instanceof CompletionException && error.getCause() != null
        ? error.getCause()
        : error;
  }

  /**
   * Ends a span with its work. A future runs its newest callbacks first, so where nobody can tell
   * the difference this returns a twin that completes just after the span ends: whatever follows
   * then finds the span ended and its tokens counted.
   *
   * @param unseen whether the work's future is one that the application never gets to compare
   */
  @SuppressWarnings("FutureReturnValueIgnored") // the outcome is passed on inside
  public static <R> CompletableFuture<R> whenDone(
      CompletableFuture<R> work, boolean unseen, Ending<R> ending) {
    if (work == null) {
      ending.cancelled.run();
      return work;
    } else if (!unseen || work.isDone() || work.getClass() != CompletableFuture.class) {
      work.whenComplete(ending::accept);
      return work;
    }
    CompletableFuture<R> twin = new CompletableFuture<>();
    work.whenComplete(
        (value, error) -> {
          try {
            ending.accept(value, error);
          } finally {
            complete(twin, value, error);
          }
        });
    twin.whenComplete(
        (value, error) -> {
          if (work.isDone()) {
            return;
          } else if (twin.isCancelled()) {
            work.cancel(true);
          } else {
            complete(work, value, error);
          }
        });
    return twin;
  }

  private static <R> void complete(
      CompletableFuture<R> future, R value, @Nullable Throwable error) {
    if (error == null) {
      future.complete(value);
    } else {
      future.completeExceptionally(error);
    }
  }
}
