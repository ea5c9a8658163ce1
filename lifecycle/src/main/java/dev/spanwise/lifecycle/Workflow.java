package dev.spanwise.lifecycle;

import dev.spanwise.api.SpanConsumer;
import dev.spanwise.api.SpanFunction;
import dev.spanwise.api.SpanLink;
import dev.spanwise.api.internal.activation.Contexts;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.support.Settings;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A running flow of steps, from {@link Lifecycle#inWorkflow}. Steps may run on any thread, and at
 * the same time.
 */
public final class Workflow {
  static final String TYPE = "WF";

  private static final int MAX_STATE_LENGTH = 1024;

  private final Event event;

  Workflow(Event event) {
    this.event = event;
  }

  /** Starts the event of a resumed workflow. */
  static Event resume(Lifecycle lifecycle, String state) {
    Context current = Contexts.current();
    Context suspended = Context.root();
    if (state.length() <= MAX_STATE_LENGTH) {
      String[] headers = Settings.clean(state).split(" ", 2);
      suspended =
          W3CTraceContextPropagator.getInstance().extract(suspended, headers, new StateReader());
    }
    if (!Contexts.spanIn(suspended).getSpanContext().isValid()) {
      if (Log.SHARED.isDue("workflow-state") && !"".equals(state)) {
        Log.SHARED.warn(
            "A workflow was resumed from a state that Workflow.suspend() did not return, so it is"
                + " not connected to its earlier part.");
      }
      return lifecycle.startEvent(TYPE, current);
    }
    SpanContext resumer = Contexts.spanIn(current).getSpanContext();
    List<SpanLink> links = resumer.isValid() ? List.of(SpanLink.to(resumer)) : List.of();
    Event event = lifecycle.startEvent(TYPE, suspended, links);
    event.span().setAttribute("spanwise.resumed", true);
    return event;
  }

  /**
   * Runs a step in the span {@code Handler:name}. Whatever the work throws is recorded, fails the
   * step, and is rethrown unchanged.
   */
  public <T extends @Nullable Object, E extends Throwable> T inStep(
      String name, SpanFunction<T, E> work) throws E {
    return event.phases.start(Phases.Kind.STEP, null, name, null).inPhase(work);
  }

  /** As {@link #inStep}, for work without a result. */
  public <E extends Throwable> void runInStep(String name, SpanConsumer<E> work) throws E {
    event.phases.start(Phases.Kind.STEP, null, name, null).runInPhase(work);
  }

  /**
   * Ends this part of the workflow now, with any open steps and without an error.
   *
   * @return one line of ASCII text to store and pass to {@link Lifecycle#resumeWorkflow}. It holds
   *     only trace ids and the trace state, and is empty if no engine is installed.
   */
  public String suspend() {
    if (event.isInert()) {
      return "";
    }
    Map<String, String> headers = new HashMap<>();
    W3CTraceContextPropagator.getInstance()
        .inject(event.context(), headers, (carrier, name, value) -> headers.put(name, value));
    event.span().setAttribute("spanwise.suspended", true);
    event.finish(Event.NO_CODE, false, false);
    String ids = headers.getOrDefault("traceparent", "");
    String state = (ids + " " + headers.getOrDefault("tracestate", "")).strip();
    return state.length() <= MAX_STATE_LENGTH ? state : ids;
  }

  private static final class StateReader implements TextMapGetter<String[]> {
    private static final List<String> HEADERS = List.of("traceparent", "tracestate");

    @Override
    @SuppressWarnings("deprecation") // abstract in OpenTelemetry 1.49
    public Iterable<String> keys(String[] values) {
      return HEADERS;
    }

    @Override
    public @Nullable String get(String @Nullable [] values, String header) {
      int index = HEADERS.indexOf(header);
      return values == null || index < 0 || index >= values.length ? null : values[index];
    }
  }
}
