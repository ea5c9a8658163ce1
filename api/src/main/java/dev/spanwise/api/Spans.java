package dev.spanwise.api;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.Activation;
import dev.spanwise.api.internal.Contexts;
import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.Installed;
import dev.spanwise.api.internal.NoopSpan;
import dev.spanwise.api.internal.SpanSource;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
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
  private static final SpanOptions UNNAMED = SpanOptions.named("");

  private Spans() {}

  /**
   * Sends spans started from now on to an engine: Spanwise's, the stock SDK or the Java agent's.
   * {@code Spanwise.start()} calls this. {@code OpenTelemetry.noop()} turns the facade off again.
   */
  public static void install(OpenTelemetry openTelemetry) {
    Installed.set(SpanSource.of(requireNonNull(openTelemetry, "openTelemetry")));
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
    SpanSource source = Installed.source();
    if (source == null) {
      return work.apply(NoopSpan.INSTANCE);
    }
    Context current = Contexts.current();
    AbstractSpan span = source.start(name, current);
    T result = runAs(span, span.storeInContext(current), current, work);
    span.end();
    return result;
  }

  /** As {@link #inSpan(String, SpanFunction)}, with options. */
  public static <T extends @Nullable Object, E extends Throwable> T inSpan(
      SpanOptions options, SpanFunction<T, E> work) throws E {
    SpanSource source = Installed.source();
    if (source == null) {
      return work.apply(NoopSpan.INSTANCE);
    }
    options = options == null ? UNNAMED : options;
    Context current = Contexts.current();
    Context parent = options.parentWithin(current);
    AbstractSpan span = options.start(source, parent);
    T result = runAs(span, inside(options, span, parent, current), current, work);
    span.end();
    return result;
  }

  /** As {@link #inSpan(String, SpanFunction)}, for work without a result. */
  public static <E extends Throwable> void runInSpan(String name, SpanConsumer<E> work) throws E {
    if (Installed.source() == null) {
      work.accept(NoopSpan.INSTANCE);
    } else {
      inSpan(name, asFunction(work));
    }
  }

  /** As {@link #inSpan(SpanOptions, SpanFunction)}, for work without a result. */
  public static <E extends Throwable> void runInSpan(SpanOptions options, SpanConsumer<E> work)
      throws E {
    if (Installed.source() == null) {
      work.accept(NoopSpan.INSTANCE);
    } else {
      inSpan(options, asFunction(work));
    }
  }

  /**
   * As {@link #inSpan(String, SpanFunction)}, but the span lasts until the stage that the work
   * returns completes. It is active only while the work itself runs.
   *
   * @return a future with the stage's own result or exception, which completes just after the span
   *     ends. Cancelling it cancels the stage.
   */
  public static <T extends @Nullable Object, E extends Throwable> CompletableFuture<T> inSpanAsync(
      String name, SpanFunction<? extends CompletionStage<T>, E> work) throws E {
    return inSpanAsync(Installed.source() == null ? UNNAMED : SpanOptions.named(name), work);
  }

  /** As {@link #inSpanAsync(String, SpanFunction)}, with options. */
  public static <T extends @Nullable Object, E extends Throwable> CompletableFuture<T> inSpanAsync(
      SpanOptions options, SpanFunction<? extends CompletionStage<T>, E> work) throws E {
    SpanSource source = Installed.source();
    if (source == null) {
      return TracedFuture.of(work.apply(NoopSpan.INSTANCE), NoopSpan.INSTANCE);
    }
    options = options == null ? UNNAMED : options;
    Context current = Contexts.current();
    Context parent = options.parentWithin(current);
    AbstractSpan span = options.start(source, parent);
    return TracedFuture.of(
        runAs(span, inside(options, span, parent, current), current, work), span);
  }

  /**
   * Starts a child of the active span and makes it the active span of this thread. The caller must
   * end it, which any thread may do, in any order; the nearest open span before it is then active
   * again.
   */
  public static Span startSpan(String name) {
    SpanSource source = Installed.source();
    if (source == null) {
      return NoopSpan.INSTANCE;
    }
    Context current = Contexts.current();
    AbstractSpan span = source.start(name, current);
    Activation.begin(span, current, current);
    return span;
  }

  /** As {@link #startSpan(String)}, with options. */
  public static Span startSpan(SpanOptions options) {
    SpanSource source = Installed.source();
    if (source == null) {
      return NoopSpan.INSTANCE;
    }
    options = options == null ? UNNAMED : options;
    Context current = Contexts.current();
    Context parent = options.parentWithin(current);
    AbstractSpan span = options.start(source, parent);
    if (options.isActive()) {
      Activation.begin(span, parent, current);
    }
    return span;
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
   * that runs it as it was.
   */
  public static Runnable wrap(Runnable task) {
    requireNonNull(task, "task");
    Context captured = Contexts.asCaptured(Contexts.current());
    return () -> {
      Scope scope = Contexts.enterBoundary(captured);
      try {
        task.run();
      } finally {
        scope.close();
      }
    };
  }

  /** As {@link #wrap(Runnable)}, for a task with a result. */
  public static <T extends @Nullable Object> Callable<T> wrap(Callable<T> task) {
    requireNonNull(task, "task");
    Context captured = Contexts.asCaptured(Contexts.current());
    return () -> {
      Scope scope = Contexts.enterBoundary(captured);
      try {
        return task.call();
      } finally {
        scope.close();
      }
    };
  }

  /** Returns an executor that {@linkplain #wrap(Runnable) wraps} each task as it is submitted. */
  public static Executor wrap(Executor executor) {
    requireNonNull(executor, "executor");
    return task -> executor.execute(wrap(task));
  }

  /** As {@link #wrap(Executor)}. Shutting down the result shuts down the executor. */
  public static ExecutorService wrap(ExecutorService executor) {
    return executor instanceof TracedExecutorService
        ? executor
        : new TracedExecutorService(requireNonNull(executor, "executor"));
  }

  /**
   * As {@link #wrap(ExecutorService)}. A repeating task is left out of the trace that scheduled it,
   * which would otherwise never stop growing.
   */
  public static ScheduledExecutorService wrap(ScheduledExecutorService executor) {
    return executor instanceof TracedScheduledExecutorService
        ? executor
        : new TracedScheduledExecutorService(requireNonNull(executor, "executor"));
  }

  private static Context inside(
      SpanOptions options, AbstractSpan span, Context parent, Context current) {
    return options.isActive() ? span.storeInContext(parent) : Contexts.asCaptured(current);
  }

  /** Runs the work within a context, and ends the span only if the work throws. */
  private static <T extends @Nullable Object, E extends Throwable> T runAs(
      AbstractSpan span, Context inside, Context current, SpanFunction<T, E> work) throws E {
    Scope scope = Contexts.enterBoundary(inside, current);
    try {
      return work.apply(span);
    } catch (Throwable thrown) {
      Failures.record(span, thrown);
      span.end();
      throw thrown;
    } finally {
      scope.close();
    }
  }

  private static <E extends Throwable> SpanFunction<Span, E> asFunction(SpanConsumer<E> work) {
    return span -> {
      work.accept(span);
      return span;
    };
  }
}
