package dev.spanwise.spring.internal.observation;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.AbstractSpan;
import dev.spanwise.api.internal.Contexts;
import dev.spanwise.api.internal.Failures;
import dev.spanwise.api.internal.FlatAttributes;
import dev.spanwise.api.internal.Log;
import dev.spanwise.api.internal.SpanSource;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationView;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a span of each observation. An observation's context holds the OpenTelemetry {@link
 * Context} for its children, under that class as the key.
 */
final class ObservationSpans implements ObservationHandler<Observation.Context> {
  private static final ThreadLocal<Deque<OpenScope>> SCOPES =
      ThreadLocal.withInitial(ArrayDeque::new);
  private static final String HTTP_CLIENT = "org.springframework.http.client.observation.";

  private volatile @Nullable SpanSource source;
  private volatile TextMapPropagator propagator = TextMapPropagator.noop();

  void use(OpenTelemetry engine) {
    propagator = engine.getPropagators().getTextMapPropagator();
    source = SpanSource.of(engine);
  }

  @Override
  public boolean supportsContext(Observation.Context context) {
    return source != null;
  }

  @Override
  public void onStart(Observation.Context observed) {
    try {
      start(requireNonNull(source), observed);
    } catch (RuntimeException fault) {
      Log.SHARED.contained("Starting the span of an observation", fault);
    }
  }

  private void start(SpanSource engine, Observation.Context observed) {
    Context parent = parentOf(observed);
    if (Covered.elsewhere(observed)) {
      observed.computeIfAbsent(Context.class, key -> parent);
      return;
    }
    SpanKind kind = SpanKind.INTERNAL;
    Context from = parent;
    if (observed instanceof ReceiverContext<?> receiver) {
      kind = SpanKind.valueOf(receiver.getKind().name());
      from = extract(receiver, parent);
    } else if (observed instanceof SenderContext<?> sender) {
      kind = SpanKind.valueOf(sender.getKind().name());
    }
    AbstractSpan span =
        engine.start(nameOf(observed), kind, from, FlatAttributes.NONE, List.of(), 0);
    Context inside = span.storeInContext(from);
    observed.put(Context.class, inside);
    observed.put(Started.class, new Started(span, inside));
    if (observed.getClass().getName().startsWith(HTTP_CLIENT)) {
      HttpClientSpans.inject(propagator, span, inside, observed);
    } else if (observed instanceof SenderContext<?> sender) {
      inject(sender, inside);
    }
  }

  /** The active span is the nearer parent, unless the observation's is on another thread. */
  private static Context parentOf(Observation.Context observed) {
    Context current = Contexts.asCaptured(Contexts.current());
    for (ObservationView above = observed.getParentObservation();
        above != null;
        above = above.getContextView().getParentObservation()) {
      Observation.ContextView view = above.getContextView();
      Context stored = view.get(Context.class);
      if (stored != null) {
        boolean inScope = SCOPES.get().stream().anyMatch(open -> open.observed() == view);
        return inScope && Contexts.spanIn(current).getSpanContext().isValid() ? current : stored;
      }
    }
    return current;
  }

  private <C> Context extract(ReceiverContext<C> receiver, Context parent) {
    return propagator.extract(
        parent,
        receiver.getCarrier(),
        new TextMapGetter<C>() {
          @Override
          @SuppressWarnings("deprecation") // abstract in OpenTelemetry 1.49
          public Iterable<String> keys(C carrier) {
            return propagator.fields();
          }

          @Override
          public @Nullable String get(@Nullable C carrier, String name) {
            return carrier == null ? null : receiver.getGetter().get(carrier, name);
          }
        });
  }

  private <C> void inject(SenderContext<C> sender, Context inside) {
    propagator.inject(inside, sender.getCarrier(), sender.getSetter()::set);
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // onScopeClosed closes it
  public void onScopeOpened(Observation.Context observed) {
    Started started = observed.get(Started.class);
    Scope scope = Scope.noop();
    if (started != null) {
      // The first span on a thread, such as a scheduled task's, also clears up what is left open.
      boolean first = io.opentelemetry.api.trace.Span.fromContextOrNull(Contexts.current()) == null;
      scope = first ? Contexts.enterBoundary(started.inside()) : started.inside().makeCurrent();
    }
    SCOPES.get().push(new OpenScope(observed, scope));
  }

  @Override
  public void onScopeClosed(Observation.Context observed) {
    for (Iterator<OpenScope> open = SCOPES.get().iterator(); open.hasNext(); ) {
      OpenScope next = open.next();
      if (next.observed() == observed) {
        open.remove();
        next.scope().close();
        return;
      }
    }
  }

  @Override
  public void onEvent(Observation.Event event, Observation.Context observed) {
    Started started = observed.get(Started.class);
    if (started != null) {
      started.span().addEvent(event.getContextualName());
    }
  }

  @Override
  public void onStop(Observation.Context observed) {
    Started started = observed.get(Started.class);
    if (started == null) {
      return;
    }
    AbstractSpan span = started.span();
    try {
      if (span.isRecording()) {
        describe(span, observed);
      }
    } catch (RuntimeException fault) {
      Log.SHARED.contained("Describing an observation", fault);
    } finally {
      span.end();
    }
  }

  private static void describe(AbstractSpan span, Observation.Context observed) {
    Throwable error = observed.getError();
    if (error != null) {
      if (Failures.isStored(span, error)) {
        span.setStatus(StatusCode.ERROR, Failures.describe(error));
      } else {
        Failures.record(span, error);
      }
      span.setAttribute("error.type", error.getClass().getName());
    }
    boolean http = observed.getClass().getName().startsWith(HTTP_CLIENT);
    if (http) {
      HttpClientSpans.describe(span, observed);
    } else {
      span.setName(nameOf(observed));
    }
    for (KeyValue pair : observed.getAllKeyValues()) {
      if (!http || !HttpClientSpans.replaces(pair.getKey())) {
        span.setAttribute(pair.getKey(), pair.getValue());
      }
    }
  }

  private static String nameOf(Observation.Context observed) {
    String contextual = observed.getContextualName();
    return AbstractSpan.nameOrFallback(contextual == null ? observed.getName() : contextual);
  }

  private record Started(AbstractSpan span, Context inside) {}

  private record OpenScope(Observation.Context observed, Scope scope) {}
}
