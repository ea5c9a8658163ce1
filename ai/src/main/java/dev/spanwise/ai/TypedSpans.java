package dev.spanwise.ai;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.BadArguments;
import io.opentelemetry.context.Context;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts typed spans, on the engine that {@link Spans} uses.
 *
 * <pre>{@code
 * Forecast forecast = TypedSpans.inSpan(
 *     SpanType.TOOL_CALL.named("weather").input(city), span -> lookUp(city));
 * }</pre>
 */
public final class TypedSpans {
  private TypedSpans() {}

  /**
   * Runs work in a new span, as {@link Spans#inSpan} does. The result becomes the span's output,
   * unless the work has set one.
   */
  public static <T, R extends @Nullable Object, E extends Throwable> R inSpan(
      TypedSpanOptions<T> options, TypedSpanFunction<T, R, E> work) throws E {
    return InTypedSpan.call(options, work, null);
  }

  /** As {@link #inSpan}, for work without a result. */
  public static <T, E extends Throwable> void runInSpan(
      TypedSpanOptions<T> options, TypedSpanConsumer<T, E> work) throws E {
    InTypedSpan.<T, Object, E>call(options, null, work);
  }

  /** Starts a span that is active until it ends, as {@link Spans#startSpan(String)} does. */
  public static <T> TypedSpan<T> startSpan(TypedSpanOptions<T> options) {
    return Starter.startAndActivate(options, null);
  }

  /**
   * Returns the nearest typed span at or above the active span, or a no-op span if there is none.
   */
  public static TypedSpan<?> current() {
    return fromContext(Contexts.current());
  }

  /** As {@link #current()}, for another context than the thread's. */
  public static TypedSpan<?> fromContext(Context context) {
    TypedSpan<?> span = context == null ? null : Starter.typedSpanIn(context);
    return span != null ? span : NoopTypedSpan.none();
  }

  /**
   * Sends the events of every typed span to a listener, on a thread of its own, in order for each
   * span. A listener that falls behind loses updates first, and never holds up the application.
   */
  public static Subscription addListener(Consumer<TracingEvent> listener) {
    if (BadArguments.isMissing(listener, "TypedSpans.addListener", "a Consumer of events")) {
      Subscription idle = Subscription.open(event -> {});
      idle.close();
      return idle;
    }
    return Subscription.open(listener);
  }
}
