package dev.spanwise.spring.internal.ai;

import static java.util.Objects.requireNonNull;

import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Log;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationView;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Starts and stops typed spans with Spring AI's observations. Advisors get no span. Each
 * observation holds the {@link Context} for its children, because streams move from thread to
 * thread.
 */
final class AiSpans implements ObservationHandler<Observation.Context> {
  @Override
  public boolean supportsContext(Observation.Context observed) {
    return AiObservations.isTyped(observed);
  }

  @Override
  public void onStart(Observation.Context observed) {
    try {
      Context parent = nearer(above(observed, Context.class));
      observed.put(Context.class, parent);
      observed.put(OpenScopes.class, new OpenScopes(new ConcurrentHashMap<>()));
      Operation operation =
          switch (observed.getClass().getName()) {
            case AiObservations.CLIENT -> AgentOperation.start(observed, parent);
            case AiObservations.CHAT -> ChatOperation.start(observed, parent);
            case AiObservations.TOOL -> ToolOperation.start(observed, parent);
            case AiObservations.EMBEDDING -> EmbeddingOperation.start(observed, parent);
            case AiObservations.STORE -> RetrievalOperation.start(observed, parent);
            default -> null;
          };
      if (operation != null) {
        observed.put(Operation.class, operation);
        observed.put(Context.class, parent.with(operation.span()));
      }
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Starting a span for Spring AI", fault);
    }
  }

  @Override
  public void onStop(Observation.Context observed) {
    Operation operation = observed.get(Operation.class);
    try {
      if (operation != null) {
        operation.stop();
      }
    } catch (RuntimeException | LinkageError fault) {
      Log.SHARED.contained("Ending a span for Spring AI", fault);
      requireNonNull(operation).span().end();
    }
  }

  @Override
  public void onScopeOpened(Observation.Context observed) {
    OpenScopes open = observed.get(OpenScopes.class);
    if (open != null) {
      Scope scope = Contexts.enterBoundary(nearer(observed.get(Context.class)));
      open.byThread
          .computeIfAbsent(Thread.currentThread(), thread -> new ArrayDeque<>())
          .push(scope);
    }
  }

  @Override
  public void onScopeClosed(Observation.Context observed) {
    OpenScopes open = observed.get(OpenScopes.class);
    ArrayDeque<Scope> scopes = open == null ? null : open.byThread.get(Thread.currentThread());
    if (scopes != null && !scopes.isEmpty()) {
      scopes.pop().close();
    }
  }

  /** Returns what the nearest observation above this one holds under a key. */
  static <T> @Nullable T above(Observation.Context observed, Class<T> key) {
    for (ObservationView parent = observed.getParentObservation();
        parent != null;
        parent = parent.getContextView().getParentObservation()) {
      T found = parent.getContextView().get(key);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** The thread's own context is the nearer one if it lies within the stored one. */
  private static Context nearer(@Nullable Context stored) {
    Context current = Contexts.asCaptured(Contexts.current());
    if (stored == null || !traceOf(stored).isValid()) {
      return current;
    }
    return traceOf(stored).getTraceId().equals(traceOf(current).getTraceId()) && isWithin(stored)
        ? current
        : stored;
  }

  private static boolean isWithin(Context stored) {
    TypedSpan<?> active = TypedSpans.current();
    TypedSpan<?> outer = TypedSpans.fromContext(stored);
    while (active != null && active != outer) {
      active = active.getParent();
    }
    return active != null || !outer.isValid();
  }

  private static SpanContext traceOf(Context context) {
    return Contexts.rawSpanIn(context).getSpanContext();
  }

  private record OpenScopes(Map<Thread, ArrayDeque<Scope>> byThread) {}
}
