package dev.spanwise.ai;

import static java.util.Objects.requireNonNull;

import dev.spanwise.ai.internal.state.StartOptions;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.Guarded;
import dev.spanwise.api.internal.activation.Visit;
import dev.spanwise.api.internal.support.BadArguments;
import io.opentelemetry.context.Context;
import org.jspecify.annotations.Nullable;

/** One call of {@link TypedSpans#inSpan} or {@link TypedSpans#runInSpan}. */
final class InTypedSpan<T, R extends @Nullable Object, E extends Throwable> extends Guarded<R, E> {
  /** For work whose span cannot be made. It is made beforehand, while there is room. */
  private static volatile @Nullable TypedSpan<?> spare;

  private final TypedSpanOptions<T> options;
  private final @Nullable TypedSpanFunction<T, R, E> function;
  private final @Nullable TypedSpanConsumer<T, E> consumer;
  private TypedSpan<T> span;

  private InTypedSpan(
      TypedSpanOptions<T> options,
      @Nullable TypedSpanFunction<T, R, E> function,
      @Nullable TypedSpanConsumer<T, E> consumer) {
    this.options = options;
    this.function = function;
    this.consumer = consumer;
    this.span = spare();
  }

  /** Runs the function, or else the consumer. */
  @SuppressWarnings("NullAway") // no work has no result
  static <T, R extends @Nullable Object, E extends Throwable> R call(
      TypedSpanOptions<T> options,
      @Nullable TypedSpanFunction<T, R, E> function,
      @Nullable TypedSpanConsumer<T, E> consumer)
      throws E {
    if (BadArguments.lacksWork(function == null ? consumer : function, "TypedSpans.inSpan")) {
      return null;
    }
    InTypedSpan<T, R, E> traced;
    try {
      traced = new InTypedSpan<>(options, function, consumer);
    } catch (VirtualMachineError exhausted) {
      return callOn(spare(), function, consumer);
    }
    return traced.run();
  }

  @SuppressWarnings("unchecked") // a no-op span has no attributes of any type
  private static <T> TypedSpan<T> spare() {
    TypedSpan<?> none = spare;
    if (none == null) {
      none = NoopTypedSpan.none();
      spare = none;
    }
    return (TypedSpan<T>) none;
  }

  @SuppressWarnings("NullAway") // a consumer's result is never read
  private static <T, R extends @Nullable Object, E extends Throwable> R callOn(
      TypedSpan<T> span,
      @Nullable TypedSpanFunction<T, R, E> function,
      @Nullable TypedSpanConsumer<T, E> consumer)
      throws E {
    if (function == null) {
      requireNonNull(consumer).accept(span);
      return null;
    }
    return function.apply(span);
  }

  @Override
  protected void begin() {
    StartOptions<T> fields = Starter.orGeneric(options).fields;
    Context current = Contexts.current();
    Context parent = Starter.parentWithin(current, fields, null);
    span = Starter.start(fields, parent, null, false);
    Context inside = fields.active ? span.storeInContext(parent) : current;
    visit = Visit.enter(Contexts.asCaptured(inside), current);
  }

  @Override
  protected R work() throws E {
    return callOn(span, function, consumer);
  }

  @Override
  protected void returned(@Nullable R result) {
    span.end(update -> update.output(span.state().output == null ? result : null));
  }

  @Override
  protected void threw(Throwable thrown) {
    span.error(thrown);
  }

  /** Completes an ending that an error broke off. */
  @Override
  protected void end() {
    try {
      span.end();
    } finally {
      span.plain.end();
    }
  }
}
