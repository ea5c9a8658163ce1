package dev.spanwise.spring.internal.metrics;

import dev.spanwise.Spanwise;
import dev.spanwise.spring.internal.support.Contain;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.OpenTelemetry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Publishes the engine's counts of spans. */
public final class EngineMeters implements SmartInitializingSingleton {
  private final ObjectProvider<MeterRegistry> registries;
  private final OpenTelemetry engine;

  public EngineMeters(ObjectProvider<MeterRegistry> registries, OpenTelemetry engine) {
    this.registries = registries;
    this.engine = engine;
  }

  @Override
  public void afterSingletonsInstantiated() {
    Contain.run("Publishing the counts of spans", this::register);
  }

  private void register() {
    MeterRegistry registry = registries.getIfUnique();
    if (registry == null || !(engine instanceof Spanwise spanwise)) {
      return;
    }
    FunctionCounter.builder("spanwise.spans.started", spanwise, own -> own.stats().started())
        .description("Sampled spans that were started")
        .register(registry);
    FunctionCounter.builder("spanwise.spans.exported", spanwise, own -> own.stats().exported())
        .description("Spans that were delivered")
        .register(registry);
    Gauge.builder("spanwise.spans.queued", spanwise, own -> own.stats().queued())
        .description("Spans that wait for export")
        .register(registry);
    for (String reason : spanwise.stats().dropped().keySet()) {
      FunctionCounter.builder(
              "spanwise.spans.dropped",
              spanwise,
              own -> own.stats().dropped().getOrDefault(reason, 0L))
          .description("Spans that were not delivered")
          .tag("reason", reason)
          .register(registry);
    }
  }
}
