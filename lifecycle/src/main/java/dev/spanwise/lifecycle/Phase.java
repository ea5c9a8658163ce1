package dev.spanwise.lifecycle;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanConsumer;
import dev.spanwise.api.SpanFunction;
import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.Contexts;
import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.FlatAttributes;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * One phase of an event. It is active on the thread that started it until it ends. It has no span
 * of its own if the event is ignored or not sampled, or if phase spans are turned off.
 */
public final class Phase implements AutoCloseable {
  static final String ARGUMENTS = "Arguments:resolve";

  enum Stage {
    BEFORE,
    /** An interceptor within {@link #BEFORE}, which may leave baggage for later phases. */
    BEFORE_HOOK,
    AFTER
  }

  private final Event event;
  private final @Nullable Stage stage;
  private final @Nullable AbstractSpan span;
  private final Context context;
  private final Thread owner = Thread.currentThread();
  private @Nullable Scope scope; // only the owner touches it

  Phase(Event event, @Nullable Stage stage, @Nullable AbstractSpan span, Context context) {
    this.event = event;
    this.stage = stage;
    this.span = span;
    this.context = context;
    this.scope = Contexts.enterBoundary(context);
  }

  /** Returns the phase's span, or the root if it has none. Never end it directly. */
  public Span span() {
    return span == null ? event.span() : span;
  }

  /**
   * Starts {@code Interceptor:{name}} within an interceptor phase. Its stage is {@code before} or
   * {@code after} as this phase is, and {@code onError} in place of the latter once there has been
   * an error.
   */
  public Phase startInterceptor(String name) {
    String value = stage != Stage.AFTER ? "before" : event.hasFailed() ? "onError" : "after";
    Object[] attributes = {event.lifecycle.keys.stage, value};
    return event.start(
        "Interceptor:" + name,
        stage == Stage.AFTER ? null : Stage.BEFORE_HOOK,
        attributes,
        event.under(context),
        false);
  }

  /** Starts {@code Arguments:resolve} within an interceptor. */
  public Phase startArguments() {
    return event.start(ARGUMENTS, null, FlatAttributes.NONE, event.under(context), false);
  }

  /**
   * Runs the phase's work and ends the phase. What the work throws {@linkplain #fail fails} the
   * phase and is rethrown unchanged; an exception that it returns is {@linkplain #recordException
   * recorded}.
   */
  public <T extends @Nullable Object, E extends Throwable> T inPhase(SpanFunction<T, E> work)
      throws E {
    try {
      T result = work.apply(span());
      if (result instanceof Throwable returned) {
        recordException(returned);
      }
      return result;
    } catch (Throwable thrown) {
      fail(thrown);
      throw thrown;
    } finally {
      end();
    }
  }

  /** As {@link #inPhase}, for work without a result. */
  public <E extends Throwable> void runInPhase(SpanConsumer<E> work) throws E {
    inPhase(
        active -> {
          work.accept(active);
          return active;
        });
  }

  /**
   * Says that an error was thrown in or through this phase, which sets the status to error. The
   * exception and its stack trace are stored on the first span that it fails.
   */
  public void fail(Throwable error) {
    event.record(span(), error, false);
    if (span != null && error != null) {
      span.setStatus(StatusCode.ERROR, Failures.describe(error));
    }
  }

  /** Records an error that the phase returned. It leaves the status alone. */
  public void recordException(Throwable error) {
    event.record(span(), error, true);
  }

  /** Makes the phase active on a further thread, until the scope is closed there. */
  public Scope makeCurrent() {
    return Contexts.enterBoundary(context);
  }

  /**
   * Gives the starting thread its earlier context back and leaves the span open, for work that goes
   * on elsewhere. Any thread may then end the phase.
   */
  public void detach() {
    if (owner != Thread.currentThread() || scope == null) {
      return;
    }
    if (stage == Stage.BEFORE_HOOK) {
      Context left = Contexts.current();
      if (left != context) {
        event.carried = Contexts.asCaptured(left);
      }
    }
    scope.close();
    scope = null;
  }

  /** Ends the phase. Call it on the starting thread, unless the phase was detached. */
  public void end() {
    endSpan(false);
    detach();
  }

  /** The same as {@link #end}. */
  @Override
  public void close() {
    end();
  }

  void endSpan(boolean unfinished) {
    if (span != null) {
      event.endSpanOf(this, span, unfinished);
    }
  }
}
