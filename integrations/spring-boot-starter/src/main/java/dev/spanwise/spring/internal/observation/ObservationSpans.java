package dev.spanwise.spring.internal.observation;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.api.internal.values.FlatAttributes;
import dev.spanwise.lifecycle.internal.conventions.HttpMethods;
import dev.spanwise.spring.internal.client.HttpClientSpans;
import dev.spanwise.spring.internal.client.OutgoingHeaders;
import dev.spanwise.spring.internal.support.Contain;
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
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.ClientRequest;

/**
 * Makes a span of each observation. An observation's context holds the OpenTelemetry {@link
 * Context} for its children, under that class as the key.
 */
final class ObservationSpans implements ObservationHandler<Observation.Context> {
  private static final String HTTP_CALL =
      "org.springframework.http.client.observation.ClientRequestObservationContext";
  private static final String REACTIVE_CALL =
      "org.springframework.web.reactive.function.client.ClientRequestObservationContext";

  private static final String STARTING = "Starting the span of an observation";

  private final EarlyObservations early = new EarlyObservations();
  private volatile @Nullable Engine engine;

  boolean hasEngine() {
    return engine != null;
  }

  void use(OpenTelemetry given, HttpMethods methods) {
    engine =
        new Engine(SpanSource.of(given), given.getPropagators().getTextMapPropagator(), methods);
    early.release(held -> Contain.run(STARTING, () -> catchUp(held)));
  }

  private void catchUp(EarlyObservations.Early held) {
    start(held.observed, Context.root(), held.startEpochNanos);
    if (held.endEpochNanos != 0) {
      stop(held.observed, held.endEpochNanos);
    }
  }

  @Override
  public boolean supportsContext(Observation.Context context) {
    Engine running = engine;
    return running == null || running.spans() != null;
  }

  @Override
  public void onStart(Observation.Context observed) {
    if (!early.takesStart(observed)) {
      Contain.run(
          STARTING,
          () -> {
            start(observed, Contexts.asCaptured(Contexts.current()), 0);
            inject(observed);
          });
    }
  }

  private void start(Observation.Context observed, Context current, long epochNanos) {
    Engine running = requireNonNull(engine);
    SpanSource spans = running.spans();
    if (spans == null) {
      return;
    }
    Context parent = parentOf(observed, current);
    observed.put(OpenScopes.class, new OpenScopes());
    if (Covered.elsewhere(observed)) {
      observed.computeIfAbsent(Context.class, key -> parent);
      return;
    }
    SpanKind kind = SpanKind.INTERNAL;
    Context from = parent;
    if (observed instanceof ReceiverContext<?> receiver) {
      kind = SpanKind.valueOf(receiver.getKind().name());
      from = extract(running.propagator(), receiver, parent);
    } else if (observed instanceof SenderContext<?> sender) {
      kind = SpanKind.valueOf(sender.getKind().name());
    }
    AbstractSpan span =
        spans.start(nameOf(observed), kind, from, FlatAttributes.NONE, List.of(), epochNanos);
    Context inside = span.storeInContext(from);
    observed.put(Context.class, inside);
    observed.put(Started.class, new Started(span, inside));
    if (is(HTTP_CALL, observed) && span.isRecording()) {
      HttpClientSpans.describeRequest(span, observed, running.methods());
    }
  }

  /** By name, because the class may be absent. */
  private static boolean is(String type, Observation.Context observed) {
    return observed.getClass().getName().equals(type);
  }

  /** The active span is the nearer parent, unless the observation's is on another thread. */
  private static Context parentOf(Observation.Context observed, Context current) {
    for (ObservationView above = observed.getParentObservation();
        above != null;
        above = above.getContextView().getParentObservation()) {
      Observation.ContextView view = above.getContextView();
      Context stored = view.get(Context.class);
      if (stored != null) {
        OpenScopes scopes = view.get(OpenScopes.class);
        boolean inScope = scopes != null && scopes.hasOneOnThisThread();
        return inScope && Contexts.spanIn(current).getSpanContext().isValid() ? current : stored;
      }
    }
    return current;
  }

  private static <C> Context extract(
      TextMapPropagator propagator, ReceiverContext<C> receiver, Context parent) {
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

  private void inject(Observation.Context observed) {
    Started started = observed.get(Started.class);
    if (started == null || !(observed instanceof SenderContext<?> sender)) {
      return;
    }
    TextMapPropagator propagator = requireNonNull(engine).propagator();
    if (is(HTTP_CALL, observed)) {
      HttpClientSpans.inject(propagator, started.inside(), observed);
    } else if (is(REACTIVE_CALL, observed)) {
      ClientRequest.Builder request = (ClientRequest.Builder) requireNonNull(sender.getCarrier());
      request.headers(new OutgoingHeaders(propagator, started.inside(), request)::addTo);
    } else {
      injectInto(sender, propagator, started.inside());
    }
  }

  private static <C> void injectInto(
      SenderContext<C> sender, TextMapPropagator propagator, Context inside) {
    propagator.inject(inside, sender.getCarrier(), sender.getSetter()::set);
  }

  @Override
  public void onScopeOpened(Observation.Context observed) {
    OpenScopes scopes = observed.get(OpenScopes.class);
    if (scopes != null) {
      Contain.run("Entering an observation", () -> scopes.add(enter(observed.get(Started.class))));
    }
  }

  @SuppressWarnings("MustBeClosedChecker") // onScopeClosed closes it
  private static Scope enter(@Nullable Started started) {
    if (started == null) {
      return Scope.noop();
    }
    // The first span on a thread, such as a scheduled task's, also clears up what is left open.
    boolean first = io.opentelemetry.api.trace.Span.fromContextOrNull(Contexts.current()) == null;
    return first ? Contexts.enterBoundary(started.inside()) : started.inside().makeCurrent();
  }

  @Override
  public void onScopeClosed(Observation.Context observed) {
    OpenScopes scopes = observed.get(OpenScopes.class);
    if (scopes != null) {
      Contain.run("Leaving an observation", scopes.removeNewestOnThisThread()::close);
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
    if (!early.takesStop(observed)) {
      stop(observed, 0);
    }
  }

  private static void stop(Observation.Context observed, long epochNanos) {
    Started started = observed.get(Started.class);
    if (started == null) {
      return;
    }
    AbstractSpan span = started.span();
    Contain.run("Describing an observation", () -> describe(span, observed));
    span.end(epochNanos, TimeUnit.NANOSECONDS);
  }

  private static void describe(AbstractSpan span, Observation.Context observed) {
    boolean http = is(HTTP_CALL, observed);
    if (http) {
      HttpClientSpans.release(observed);
    }
    if (!span.isRecording()) {
      return;
    }
    Throwable error = observed.getError();
    if (error != null) {
      if (Failures.isStored(span, error)) {
        span.setStatus(StatusCode.ERROR, Failures.describe(error));
      } else {
        Failures.record(span, error);
      }
      span.setAttribute("error.type", error.getClass().getName());
    }
    if (http) {
      HttpClientSpans.describeResponse(span, observed);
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

  private record Engine(
      @Nullable SpanSource spans, TextMapPropagator propagator, HttpMethods methods) {}
}
