package dev.spanwise.lifecycle;

import io.opentelemetry.api.common.Attributes;
import java.util.List;

/** Takes the duration of each event to a metrics library. */
@FunctionalInterface
public interface DurationRecorder {
  /** The upper bounds of the histogram's buckets, in milliseconds. */
  List<Double> BUCKETS =
      List.of(
          5.0, 10.0, 25.0, 50.0, 75.0, 100.0, 250.0, 500.0, 750.0, 1e3, 2.5e3, 5e3, 7.5e3, 1e4, 6e4,
          6e5);

  /** Records one event, sampled or not. It is called on the thread that ends the event. */
  void record(String metricName, Attributes attributes, long nanos);
}
