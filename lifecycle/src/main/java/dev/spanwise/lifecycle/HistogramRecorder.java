package dev.spanwise.lifecycle;

import dev.spanwise.api.internal.SpanSource;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.metrics.MeterProvider;

/** Records durations in an OpenTelemetry histogram. */
final class HistogramRecorder implements DurationRecorder {
  private final DoubleHistogram histogram;

  HistogramRecorder(MeterProvider meters, String metricName) {
    histogram =
        meters
            .get(SpanSource.SCOPE_NAME)
            .histogramBuilder(metricName)
            .setDescription("The duration of requests, commands and workflows")
            .setUnit("ms")
            .setExplicitBucketBoundariesAdvice(BUCKETS)
            .build();
  }

  @Override
  public void record(String metricName, Attributes attributes, long nanos) {
    histogram.record(nanos / 1e6, attributes);
  }
}
