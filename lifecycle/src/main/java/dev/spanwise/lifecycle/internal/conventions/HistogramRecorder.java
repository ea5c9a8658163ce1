package dev.spanwise.lifecycle.internal.conventions;

import dev.spanwise.api.internal.source.SpanSource;
import dev.spanwise.lifecycle.DurationRecorder;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.metrics.MeterProvider;

/** Records durations in an OpenTelemetry histogram. */
public final class HistogramRecorder implements DurationRecorder {
  private final DoubleHistogram histogram;

  public HistogramRecorder(MeterProvider meters, String metricName) {
    histogram =
        meters
            .get(SpanSource.SCOPE_NAME)
            .histogramBuilder(metricName)
            .setDescription(DurationHistogram.DESCRIPTION)
            .setUnit("ms")
            .setExplicitBucketBoundariesAdvice(DurationHistogram.UPPER_BOUNDS_MILLIS)
            .build();
  }

  @Override
  public void record(String metricName, Attributes attributes, long nanos) {
    histogram.record(nanos / 1e6, attributes);
  }
}
