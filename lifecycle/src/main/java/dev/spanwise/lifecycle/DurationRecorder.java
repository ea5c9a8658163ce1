package dev.spanwise.lifecycle;

import io.opentelemetry.api.common.Attributes;

/** Takes the duration of each event to a metrics library. */
@FunctionalInterface
public interface DurationRecorder {
  /** Records one event, sampled or not. It is called on the thread that ends the event. */
  void record(String metricName, Attributes attributes, long nanos);
}
