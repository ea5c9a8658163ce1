package dev.spanwise.spring.internal.observation;

import io.micrometer.observation.Observation;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.handler.TracingObservationHandler;
import org.springframework.core.Ordered;

/**
 * Boot gives each observation to the first tracing handler that takes it. This one takes those that
 * are {@link Covered}, and shows Micrometer the active span in place of a second one.
 */
final class BridgeHandler implements TracingObservationHandler<Observation.Context>, Ordered {
  private final Tracer tracer;

  BridgeHandler(Tracer tracer) {
    this.tracer = tracer;
  }

  @Override
  public boolean supportsContext(Observation.Context context) {
    return Covered.elsewhere(context);
  }

  @Override
  public void onStart(Observation.Context context) {
    TracingContext tracing = getTracingContext(context);
    io.micrometer.tracing.Span active = tracer.currentSpan();
    if (active != null) {
      tracing.setSpan(active);
    }
  }

  @Override
  public void onScopeOpened(Observation.Context context) {}

  @Override
  public void onScopeClosed(Observation.Context context) {}

  @Override
  public void onEvent(Observation.Event event, Observation.Context context) {}

  @Override
  public void onError(Observation.Context context) {}

  @Override
  public Tracer getTracer() {
    return tracer;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
