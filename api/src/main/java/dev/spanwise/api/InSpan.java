package dev.spanwise.api;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.Guarded;
import dev.spanwise.api.internal.activation.NoopSpan;
import dev.spanwise.api.internal.activation.Visit;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.futures.TracedFuture;
import dev.spanwise.api.internal.source.Installed;
import dev.spanwise.api.internal.source.SpanSource;
import io.opentelemetry.context.Context;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** One call of {@link Spans#inSpan} or its kin. Options, if there are any, beat the name. */
final class InSpan {
  private InSpan() {}

  /**
   * Runs the function, or else the consumer, as {@link Guarded} would. It keeps its state in local
   * variables, because that object and an adapter would add a quarter to a span's bytes.
   */
  @SuppressWarnings({"NullAway", "EmptyCatch"})
  static <T extends @Nullable Object, E extends Throwable> T call(
      String name,
      @Nullable SpanOptions options,
      @Nullable SpanFunction<T, E> function,
      @Nullable SpanConsumer<E> consumer,
      boolean outlastsWork)
      throws E {
    AbstractSpan span = NoopSpan.INSTANCE;
    Visit visit = null;
    Throwable fault = null;
    try {
      SpanSource source = Installed.source();
      if (source != null) {
        Context current = Contexts.current();
        Context parent = options == null ? current : options.parentWithin(current);
        span = options == null ? source.start(name, parent) : options.start(source, parent);
        visit =
            options == null || options.isActive()
                ? Visit.enter(span, parent, current)
                : Visit.enter(Contexts.asCaptured(current), current);
      }
    } catch (Throwable ours) {
      fault = ours;
    }
    T result = null;
    try {
      if (function == null) {
        consumer.accept(span);
      } else {
        result = function.apply(span);
      }
      return result;
    } catch (Throwable theirs) {
      try {
        if (span.isRecording()) {
          Failures.record(span, theirs);
        }
      } catch (Throwable ours) {
        fault = ours;
      }
      throw theirs;
    } finally {
      if (visit != null) {
        try {
          visit.close();
        } catch (Throwable ours) {
          visit.abandoned = true;
        }
      }
      try {
        if (result == null || !outlastsWork) {
          span.end();
        }
        Guarded.report(fault);
      } catch (Throwable noRoom) {
      }
    }
  }

  @SuppressWarnings("NullAway") // work that returns null gives null, as it would without a span
  static <T extends @Nullable Object, S extends CompletionStage<T>, E extends Throwable>
      CompletableFuture<T> callAsync(
          String name, @Nullable SpanOptions options, SpanFunction<S, E> work) throws E {
    Async<S, E> traced;
    try {
      traced = Installed.source() == null ? null : new Async<>(work);
    } catch (VirtualMachineError exhausted) {
      traced = null;
    }
    CompletionStage<T> stage =
        traced == null ? work.apply(NoopSpan.INSTANCE) : call(name, options, traced, null, true);
    if (stage == null) {
      return null;
    }
    try {
      return TracedFuture.of(stage, traced == null ? NoopSpan.INSTANCE : traced.span);
    } catch (VirtualMachineError exhausted) {
      // Not by a call, which could overflow again.
      return stage instanceof CompletableFuture<T> future ? future : stage.toCompletableFuture();
    }
  }

  /** Work that remembers its span, which lasts until the stage that it returns is complete. */
  private static final class Async<S extends @Nullable Object, E extends Throwable>
      implements SpanFunction<S, E> {
    private final SpanFunction<S, E> work;
    AbstractSpan span = NoopSpan.INSTANCE;

    Async(SpanFunction<S, E> work) {
      this.work = work;
    }

    @Override
    public S apply(Span started) throws E {
      span = (AbstractSpan) started;
      return work.apply(started);
    }
  }
}
