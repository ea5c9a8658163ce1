package dev.spanwise.api;

import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.Contexts;
import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.Guarded;
import dev.spanwise.api.internal.Installed;
import dev.spanwise.api.internal.NoopSpan;
import dev.spanwise.api.internal.SpanSource;
import dev.spanwise.api.internal.Visit;
import io.opentelemetry.context.Context;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** One call of {@link Spans#inSpan} or its kin. Options, if there are any, beat the name. */
final class InSpan<T extends @Nullable Object, E extends Throwable> extends Guarded<T, E> {
  private final String name;
  private final @Nullable SpanOptions options;
  private final SpanFunction<T, E> work;
  private AbstractSpan span = NoopSpan.INSTANCE;
  private boolean async;
  private boolean outlastsWork;

  private InSpan(String name, @Nullable SpanOptions options, SpanFunction<T, E> work) {
    this.name = name;
    this.options = options;
    this.work = work;
  }

  static <T extends @Nullable Object, E extends Throwable> T call(
      String name, @Nullable SpanOptions options, SpanFunction<T, E> work) throws E {
    InSpan<T, E> traced = prepare(name, options, work);
    return traced == null ? work.apply(NoopSpan.INSTANCE) : traced.run();
  }

  @SuppressWarnings("NullAway") // work that returns null gives null, as it would without a span
  static <T extends @Nullable Object, S extends CompletionStage<T>, E extends Throwable>
      CompletableFuture<T> callAsync(
          String name, @Nullable SpanOptions options, SpanFunction<S, E> work) throws E {
    InSpan<S, E> traced = prepare(name, options, work);
    if (traced != null) {
      traced.async = true;
    }
    CompletionStage<T> stage = traced == null ? work.apply(NoopSpan.INSTANCE) : traced.run();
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

  /** Returns null if the work is to run untraced. */
  private static <T extends @Nullable Object, E extends Throwable> @Nullable InSpan<T, E> prepare(
      String name, @Nullable SpanOptions options, SpanFunction<T, E> work) {
    try {
      return Installed.source() == null ? null : new InSpan<>(name, options, work);
    } catch (VirtualMachineError exhausted) {
      return null;
    }
  }

  @Override
  protected void begin() {
    SpanSource source = Installed.source();
    if (source == null) {
      return;
    }
    Context current = Contexts.current();
    Context parent = options == null ? current : options.parentWithin(current);
    span = options == null ? source.start(name, parent) : options.start(source, parent);
    boolean active = options == null || options.isActive();
    visit =
        Visit.enter(active ? span.storeInContext(parent) : Contexts.asCaptured(current), current);
  }

  @Override
  protected T work() throws E {
    T result = work.apply(span);
    outlastsWork = async && result != null;
    return result;
  }

  @Override
  protected void threw(Throwable thrown) {
    Failures.record(span, thrown);
  }

  @Override
  protected void end() {
    if (!outlastsWork) {
      span.end();
    }
  }
}
