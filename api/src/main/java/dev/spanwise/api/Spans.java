package dev.spanwise.api;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Activation;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.NoopSpan;
import dev.spanwise.api.internal.executors.CarriedRunnable;
import dev.spanwise.api.internal.executors.CarriedTask;
import dev.spanwise.api.internal.executors.TracedExecutor;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.support.BadArguments;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.context.Context;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Starts spans. Until an engine is {@linkplain #install installed}, every span is a no-op.
 *
 * <pre>{@code
 * Receipt receipt = Spans.inSpan("checkout", span -> {
 *   span.setAttribute("cart.items", 3);
 *   return pay(cart);
 * });
 * }</pre>
 */
public final class Spans {
  private Spans() {}

  /**
   * Sends spans started from now on to an engine: Spanwise's, the stock SDK or the Java agent's.
   * {@code Spanwise.start()} calls this. {@code OpenTelemetry.noop()} turns the facade off again.
   */
  public static void install(OpenTelemetry openTelemetry) {
    if (!BadArguments.isMissing(openTelemetry, "Spans.install", "an OpenTelemetry")) {
      Installed.set(SpanSource.of(openTelemetry));
    }
  }

  /** Returns the active span, or a no-op span if there is none. */
  public static Span current() {
    return Installed.source() == null ? NoopSpan.INSTANCE : Contexts.spanIn(Contexts.current());
  }

  /**
   * Runs work in a new active span, and ends the span. Whatever the work throws is recorded, sets
   * the status to error, and is rethrown unchanged. What was active before is active afterwards,
   * even if the work left spans or scopes open.
   */
  public static <T extends @Nullable Object, E extends Throwable> T inSpan(
      String name, SpanFunction<T, E> work) throws E {
    return call(name, null, work);
  }

  /** As {@link #inSpan(String, SpanFunction)}, with options. */
  public static <T extends @Nullable Object, E extends Throwable> T inSpan(
      SpanOptions options, SpanFunction<T, E> work) throws E {
    return call("", options, work);
  }

  /** As {@link #inSpan(String, SpanFunction)}, for work without a result. */
  public static <E extends Throwable> void runInSpan(String name, SpanConsumer<E> work) throws E {
    run(name, null, work);
  }

  /** As {@link #inSpan(SpanOptions, SpanFunction)}, for work without a result. */
  public static <E extends Throwable> void runInSpan(SpanOptions options, SpanConsumer<E> work)
      throws E {
    run("", options, work);
  }

  /**
   * As {@link #inSpan(String, SpanFunction)}, but the span lasts until the stage that the work
   * returns completes. It is active only while the work itself runs.
   *
   * @return the stage's future. A pending one of the JDK's comes back as a stand-in, which passes
   *     on every call and shows the outcome only once the span has ended.
   */
  public static <T extends @Nullable Object, E extends Throwable> CompletableFuture<T> inSpanAsync(
      String name, SpanFunction<? extends CompletionStage<T>, E> work) throws E {
    return callAsync(name, null, work);
  }

  /** As {@link #inSpanAsync(String, SpanFunction)}, with options. */
  public static <T extends @Nullable Object, E extends Throwable> CompletableFuture<T> inSpanAsync(
      SpanOptions options, SpanFunction<? extends CompletionStage<T>, E> work) throws E {
    return callAsync("", options, work);
  }

  /**
   * Starts a child of the active span and makes it the active span of this thread. The caller must
   * end it, which any thread may do, in any order; the nearest open span before it is then active
   * again.
   */
  public static Span startSpan(String name) {
    return start(name, null);
  }

  /** As {@link #startSpan(String)}, with options. */
  public static Span startSpan(SpanOptions options) {
    return start("", options);
  }

  /**
   * Puts an attribute on every span of the current trace in this process that ends from now on, on
   * any thread. A span's own value for the key wins, and null takes the attribute back. It never
   * goes into outgoing headers. On an engine other than Spanwise's, only the active span gets it.
   */
  public static void setTraceAttribute(String key, @Nullable Object value) {
    SpanSource source = Installed.source();
    if (source != null && key != null && !key.isEmpty()) {
      source.setTraceAttribute(Contexts.current(), key, value);
    }
  }

  /**
   * Has tail sampling keep the current trace. It changes nothing without tail sampling, for a trace
   * that is not sampled, or once the trace's topmost span in this process has ended.
   */
  public static void keepTrace() {
    SpanSource source = Installed.source();
    if (source != null) {
      source.keepTrace(Contexts.current());
    }
  }

  /**
   * Returns a task that runs with the span and baggage that are active now, and leaves the thread
   * that runs it as it was. It is a {@code Comparable} or a {@code Future} if the task is.
   */
  public static Runnable wrap(Runnable task) {
    return isMissing(task) ? task : CarriedRunnable.of(task, null, false);
  }

  /** As {@link #wrap(Runnable)}, for a task with a result. */
  public static <T extends @Nullable Object> Callable<T> wrap(Callable<T> task) {
    return isMissing(task) ? task : CarriedTask.of(task);
  }

  /**
   * Returns an executor that {@linkplain #wrap(Runnable) wraps} each task as it is submitted, but
   * for a task that the pool's own comparator, queue, hooks or handler could cast.
   */
  public static Executor wrap(Executor executor) {
    return isMissing(executor) ? executor : TracedExecutor.of(executor);
  }

  /** As {@link #wrap(Executor)}. Shutting down the result shuts down the executor. */
  public static ExecutorService wrap(ExecutorService executor) {
    return (ExecutorService) wrap((Executor) executor);
  }

  /**
   * As {@link #wrap(ExecutorService)}. A repeating task is left out of the trace that scheduled it,
   * which would otherwise never stop growing.
   */
  public static ScheduledExecutorService wrap(ScheduledExecutorService executor) {
    return (ScheduledExecutorService) wrap((Executor) executor);
  }

  private static boolean isMissing(@Nullable Object wrapped) {
    return BadArguments.isMissing(wrapped, "Spans.wrap", "a task or an executor");
  }

  @SuppressWarnings("NullAway") // no work has no result
  private static <T extends @Nullable Object, E extends Throwable> T call(
      String name, @Nullable SpanOptions options, SpanFunction<T, E> work) throws E {
    return BadArguments.lacksWork(work, "Spans.inSpan")
        ? null
        : InSpan.call(name, options, work, null, false);
  }

  private static <E extends Throwable> void run(
      String name, @Nullable SpanOptions options, SpanConsumer<E> work) throws E {
    if (!BadArguments.lacksWork(work, "Spans.runInSpan")) {
      InSpan.call(name, options, null, work, false);
    }
  }

  @SuppressWarnings("NullAway") // no work has no result
  private static <T extends @Nullable Object, E extends Throwable> CompletableFuture<T> callAsync(
      String name,
      @Nullable SpanOptions options,
      SpanFunction<? extends CompletionStage<T>, E> work)
      throws E {
    return BadArguments.lacksWork(work, "Spans.inSpanAsync")
        ? CompletableFuture.completedFuture(null)
        : InSpan.callAsync(name, options, work);
  }

  private static Span start(String name, @Nullable SpanOptions options) {
    Span span = NoopSpan.INSTANCE;
    try {
      SpanSource source = Installed.source();
      if (source != null) {
        Context current = Contexts.current();
        Context parent = options == null ? current : options.parentWithin(current);
        AbstractSpan started =
            options == null ? source.start(name, parent) : options.start(source, parent);
        span = started;
        if (options == null || options.isActive()) {
          Activation.begin(started, parent, current);
        }
      }
    } catch (VirtualMachineError exhausted) {
      // If the span has started, the caller must get it in order to end it.
    }
    return span;
  }
}
