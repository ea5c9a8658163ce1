package dev.spanwise.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanConsumer;
import dev.spanwise.api.SpanFunction;
import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.activation.Guarded;
import dev.spanwise.api.internal.activation.Visit;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.support.BadArguments;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/**
 * One phase of an event. It is active on the thread that started it until it ends. It has no span
 * of its own if the event is ignored or not sampled, or if phase spans are turned off.
 */
public final class Phase implements AutoCloseable {
  final @Nullable AbstractSpan ownSpan;
  boolean ending; // guarded by the event's phases

  private final Event event;
  private final Phases.Kind kind;
  private final @Nullable Context context; // null if the phase does nothing
  private @Nullable Thread owner; // only the owner changes it
  private @Nullable Visit visit; // only the owner touches it

  Phase(Event event, Phases.Kind kind, @Nullable AbstractSpan ownSpan, @Nullable Context context) {
    this.event = event;
    this.kind = kind;
    this.ownSpan = ownSpan;
    this.context = context;
  }

  void enter() {
    owner = Thread.currentThread();
    visit = Visit.enter(requireNonNull(context));
  }

  /** Returns the phase's span, or the root if it has none. Never end it directly. */
  public Span span() {
    return ownSpan == null ? event.span() : ownSpan;
  }

  /**
   * Starts {@code Interceptor:{name}} within an interceptor phase. Its stage is {@code before} or
   * {@code after} as this phase is, and {@code onError} in place of the latter once there has been
   * an error.
   */
  public Phase startInterceptor(String name) {
    Phases.Kind hook = kind == Phases.Kind.AFTER ? Phases.Kind.AFTER_HOOK : Phases.Kind.BEFORE_HOOK;
    return event.phases.start(hook, null, name, context);
  }

  /** Starts {@code Arguments:resolve} within an interceptor. */
  public Phase startArguments() {
    return event.phases.start(Phases.Kind.ARGUMENTS, null, null, context);
  }

  /**
   * Runs the phase's work and ends the phase. What the work throws {@linkplain #fail fails} the
   * phase and is rethrown unchanged; an exception that it returns is {@linkplain #recordException
   * recorded}.
   */
  public <T extends @Nullable Object, E extends Throwable> T inPhase(SpanFunction<T, E> work)
      throws E {
    return run(work, null);
  }

  /** As {@link #inPhase}, for work without a result. */
  public <E extends Throwable> void runInPhase(SpanConsumer<E> work) throws E {
    this.<Object, E>run(null, work);
  }

  /** Runs the function, or else the consumer. */
  @SuppressWarnings("NullAway") // without a function there is no result
  private <T extends @Nullable Object, E extends Throwable> T run(
      @Nullable SpanFunction<T, E> function, @Nullable SpanConsumer<E> consumer) throws E {
    try {
      InPhase<T, E> traced = null;
      try {
        if (BadArguments.lacksWork(function == null ? consumer : function, "Phase.inPhase")) {
          end();
          return null;
        }
        traced = new InPhase<>(function, consumer);
      } catch (VirtualMachineError exhausted) {
        end();
      }
      return traced == null ? call(function, consumer) : traced.run();
    } catch (VirtualMachineError exhausted) {
      // The phase is still active if the stack had no room even to begin.
      if (visit != null) {
        visit.abandoned = true;
      }
      throw exhausted;
    }
  }

  @SuppressWarnings("NullAway")
  private <T extends @Nullable Object, E extends Throwable> T call(
      @Nullable SpanFunction<T, E> function, @Nullable SpanConsumer<E> consumer) throws E {
    if (function != null) {
      return function.apply(span());
    }
    consumer.accept(span());
    return null;
  }

  /**
   * Says that an error was thrown in or through this phase, which sets the status to error. The
   * exception and its stack trace are stored on the first span that it fails.
   */
  public void fail(Throwable error) {
    try {
      event.record(span(), error, false);
      if (ownSpan != null && error != null) {
        ownSpan.setStatus(StatusCode.ERROR, Failures.describe(error));
      }
    } catch (VirtualMachineError | LinkageError exhausted) {
      // The span lacks its status, and the error goes on its way.
    }
  }

  /** Records an error that the phase returned. It leaves the status alone. */
  public void recordException(Throwable error) {
    event.record(span(), error, true);
  }

  /** Makes the phase active on a further thread, until the scope is closed there. */
  public Scope makeCurrent() {
    return makeCurrent(context);
  }

  @SuppressWarnings("MustBeClosedChecker") // the caller closes it
  static Scope makeCurrent(@Nullable Context context) {
    try {
      return context == null ? Scope.noop() : Visit.enter(context);
    } catch (VirtualMachineError exhausted) {
      return Scope.noop();
    }
  }

  /**
   * Gives the starting thread its earlier context back and leaves the span open, for work that goes
   * on elsewhere. Any thread may then end the phase.
   */
  public void detach() {
    Visit entered = visit;
    if (entered == null || owner != Thread.currentThread()) {
      return;
    }
    visit = null;
    owner = null;
    try {
      try {
        if (kind == Phases.Kind.BEFORE_HOOK) {
          Context left = Contexts.current();
          if (left != entered && left != context) {
            event.phases.carried = Contexts.asCaptured(left);
          }
        }
      } finally {
        entered.close();
      }
    } catch (VirtualMachineError | LinkageError exhausted) {
      entered.abandoned = true;
    }
  }

  /** Ends the phase. Call it on the starting thread, unless the phase was detached. */
  public void end() {
    try {
      event.phases.end(this, false);
    } catch (VirtualMachineError | LinkageError exhausted) {
      // The span ends with the event.
    }
    try {
      detach();
    } catch (VirtualMachineError exhausted) {
      if (visit != null) {
        visit.abandoned = true;
      }
    }
  }

  /** The same as {@link #end}. */
  @Override
  public void close() {
    end();
  }

  private final class InPhase<T extends @Nullable Object, E extends Throwable>
      extends Guarded<T, E> {
    private final @Nullable SpanFunction<T, E> function;
    private final @Nullable SpanConsumer<E> consumer;

    InPhase(@Nullable SpanFunction<T, E> function, @Nullable SpanConsumer<E> consumer) {
      this.function = function;
      this.consumer = consumer;
      this.visit = owner == Thread.currentThread() ? Phase.this.visit : null;
    }

    @Override
    protected T work() throws E {
      return call(function, consumer);
    }

    @Override
    protected void returned(@Nullable T result) {
      if (result instanceof Throwable error) {
        recordException(error);
      }
      Phase.this.end();
    }

    @Override
    protected void threw(Throwable thrown) {
      fail(thrown);
      Phase.this.end();
    }
  }
}
