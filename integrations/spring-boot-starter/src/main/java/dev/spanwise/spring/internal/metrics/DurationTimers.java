package dev.spanwise.spring.internal.metrics;

import dev.spanwise.lifecycle.DurationRecorder;
import dev.spanwise.lifecycle.internal.conventions.DurationHistogram;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.opentelemetry.api.common.Attributes;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Records the duration of events in a Micrometer timer with histogram buckets. */
public final class DurationTimers implements DurationRecorder, SmartInitializingSingleton {
  private static final int MAX_CACHED = 10_000;
  private static final Duration[] BOUNDS =
      DurationHistogram.UPPER_BOUNDS_MILLIS.stream()
          .map(millis -> Duration.ofMillis(millis.longValue()))
          .toArray(Duration[]::new);

  private final ObjectProvider<MeterRegistry> registries;
  private final Map<Attributes, Timer> timers = new ConcurrentHashMap<>();
  private volatile @Nullable MeterRegistry registry;

  public DurationTimers(ObjectProvider<MeterRegistry> registries) {
    this.registries = registries;
  }

  /** A registry that is asked for earlier can miss its filters and common tags. */
  @Override
  public void afterSingletonsInstantiated() {
    registry = registries.getIfUnique();
  }

  @Override
  public void record(String metricName, Attributes attributes, long nanos) {
    MeterRegistry meters = registry;
    if (meters == null) {
      return;
    }
    Timer timer = timers.get(attributes);
    if (timer == null) {
      timer = register(meters, metricName, attributes);
      if (timers.size() < MAX_CACHED) {
        timers.put(attributes, timer);
      }
    }
    timer.record(nanos, TimeUnit.NANOSECONDS);
  }

  private static Timer register(MeterRegistry meters, String name, Attributes attributes) {
    // Prometheus wants the same tag keys on every series of a name.
    Timer.Builder timer =
        Timer.builder(name)
            .description(DurationHistogram.DESCRIPTION)
            .serviceLevelObjectives(BOUNDS)
            .tag("http.status_code", "none");
    attributes.forEach((key, value) -> timer.tag(key.getKey(), value.toString()));
    return timer.register(meters);
  }
}
