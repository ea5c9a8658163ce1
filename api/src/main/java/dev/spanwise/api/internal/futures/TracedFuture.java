package dev.spanwise.api.internal.futures;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.support.JdkClasses;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a pending future, and shows its outcome only once the span has ended. A future runs
 * its newest dependents first, so on the future itself the caller's follow-up work would count
 * towards the span, and a {@code join} could return before the span has ended.
 *
 * <p>Every call goes to the original. This future's own state follows it, for code that reads that
 * directly, as {@code allOf} does.
 */
public final class TracedFuture<T extends @Nullable Object> extends ForwardingFuture<T> {
  private final CompletableFuture<T> original;
  private final SpanEnding ending;
  private final AtomicInteger followers = new AtomicInteger();

  private TracedFuture(CompletableFuture<T> original, SpanEnding ending) {
    this.original = original;
    this.ending = ending;
  }

  /** Has the span end with the stage, and returns the future that the application gets. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static <T extends @Nullable Object> CompletableFuture<T> of(
      CompletionStage<T> stage, AbstractSpan span) {
    CompletableFuture<T> original = StageFuture.of(stage);
    if (span.hasEnded()) {
      return original;
    }
    SpanEnding ending = new SpanEnding(span);
    // The application may cast a future of its own class, or rely on what that overrides.
    if (!span.isRecording() || original.isDone() || isOfOwnClass(original)) {
      original.handle(ending);
      return original;
    }
    TracedFuture<T> standIn = new TracedFuture<>(original, ending);
    standIn.follow();
    return standIn;
  }

  private static boolean isOfOwnClass(CompletableFuture<?> future) {
    return !JdkClasses.include(future.getClass())
        && !(future instanceof TracedFuture || future instanceof StageFuture);
  }

  /**
   * Makes this future a dependent of the original. The JDK completes a chain of dependents in a
   * loop, where a call of {@code complete} in each would overflow the stack and leave it pending.
   */
  @SuppressWarnings({"FutureReturnValueIgnored", "NullAway"})
  private void follow() {
    followers.incrementAndGet();
    new Source(this).thenCombine(original.handle(this::endSpan), (nothing, result) -> result);
    if (super.isDone()) {
      super.complete(null); // only runs the dependents, which the JDK skips for a "new" future
    }
  }

  private T endSpan(T result, @Nullable Throwable failure) {
    try {
      ending.apply(result, failure);
    } catch (VirtualMachineError exhausted) {
      // The span is lost, but the dependents must run.
    }
    if (failure instanceof CompletionException passedOn) {
      throw passedOn;
    } else if (failure != null) {
      super.completeExceptionally(failure); // as a dependent, this future would get it wrapped
    }
    return result;
  }

  /** The original may be done while the turn of our dependent on it has not come. */
  @SuppressWarnings("EmptyCatch") // that dependent is still to come
  private void catchUp() {
    try {
      if (!super.isDone() && original.isDone()) {
        follow();
      }
    } catch (VirtualMachineError exhausted) {
    }
  }

  private boolean caughtUp(boolean answer) {
    catchUp();
    return answer;
  }

  @Override
  CompletableFuture<T> target() {
    catchUp();
    return original;
  }

  /** Whether dependents run newest or oldest first, one that ends the span must lead. */
  @Override
  @SuppressWarnings("EmptyCatch") // the span then ends after the dependent
  <F> F added(F dependent) {
    try {
      if (!super.isDone()) {
        follow();
      }
    } catch (VirtualMachineError exhausted) {
    }
    return dependent;
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return target().newIncompleteFuture();
  }

  /** Another future asks this before it reads our state, as in {@code thenCompose}. */
  @Override
  public CompletableFuture<T> toCompletableFuture() {
    catchUp();
    return this;
  }

  @Override
  public Executor defaultExecutor() {
    return original.defaultExecutor();
  }

  @Override
  public boolean complete(T value) {
    return caughtUp(original.complete(value));
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    return caughtUp(original.completeExceptionally(failure));
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return caughtUp(original.cancel(mayInterruptIfRunning));
  }

  @Override
  public void obtrudeValue(T value) {
    original.obtrudeValue(value);
    super.obtrudeValue(value);
  }

  @Override
  public void obtrudeException(Throwable failure) {
    original.obtrudeException(failure);
    super.obtrudeException(failure);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier, Executor executor) {
    original.completeAsync(supplier, executor);
    return this;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
    original.orTimeout(timeout, unit);
    return this;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
    original.completeOnTimeout(value, timeout, unit);
    return this;
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    try {
      return original.get();
    } finally {
      catchUp();
    }
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    try {
      return original.get(timeout, unit);
    } finally {
      catchUp();
    }
  }

  @Override
  public T join() {
    try {
      return original.join();
    } finally {
      catchUp();
    }
  }

  @Override
  public T getNow(T valueIfAbsent) {
    try {
      return original.getNow(valueIfAbsent);
    } finally {
      catchUp();
    }
  }

  @Override
  public boolean isDone() {
    return caughtUp(original.isDone());
  }

  @Override
  public boolean isCancelled() {
    return caughtUp(original.isCancelled());
  }

  @Override
  public boolean isCompletedExceptionally() {
    return caughtUp(original.isCompletedExceptionally());
  }

  @Override
  public int getNumberOfDependents() {
    int others = Math.max(0, original.getNumberOfDependents() - followers.get());
    return others + super.getNumberOfDependents();
  }

  @Override
  public String toString() {
    int dependents = getNumberOfDependents();
    return original
        .toString()
        .replaceFirst(
            ", \\d+ dependents]$", dependents == 0 ? "]" : ", " + dependents + " dependents]");
  }

  /** A future that is done, and whose dependent is a given one. */
  private static final class Source extends CompletableFuture<Boolean> {
    private final CompletableFuture<?> dependent;

    Source(CompletableFuture<?> dependent) {
      this.dependent = dependent;
      complete(true);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <U> CompletableFuture<U> newIncompleteFuture() {
      return (CompletableFuture<U>) dependent;
    }
  }
}
