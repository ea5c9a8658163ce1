package dev.spanwise.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.Trees;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.metrics.data.HistogramPointData;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Runs the model on OpenTelemetry's own SDK, which knows nothing of Spanwise. */
abstract class OnStockSdk {
  final InMemorySpanExporter exporter = InMemorySpanExporter.create();
  final InMemoryMetricReader metrics = InMemoryMetricReader.create();
  final OpenTelemetrySdk sdk =
      OpenTelemetrySdk.builder()
          .setTracerProvider(
              SdkTracerProvider.builder()
                  .addSpanProcessor(SimpleSpanProcessor.create(exporter))
                  .build())
          .setMeterProvider(SdkMeterProvider.builder().registerMetricReader(metrics).build())
          .build();
  Lifecycle lifecycle = builder().build();

  Lifecycle.Builder builder() {
    return Lifecycle.builder().meterProvider(sdk.getMeterProvider());
  }

  @BeforeEach
  void install() {
    Spans.install(sdk);
  }

  @AfterEach
  void leavesNoSpanActive() {
    assertThat(Spans.current().getSpanContext().isValid()).isFalse();
    Spans.install(OpenTelemetry.noop());
    sdk.close();
  }

  String tree() {
    return Trees.draw(exporter.getFinishedSpanItems());
  }

  SpanData span(String name) {
    return Trees.named(name, exporter.getFinishedSpanItems());
  }

  Map<String, Object> attributes(String spanName) {
    return Trees.attributesOf(span(spanName));
  }

  List<HistogramPointData> points() {
    return metrics.collectAllMetrics().stream()
        .flatMap(metric -> metric.getHistogramData().getPoints().stream())
        .toList();
  }

  /** Returns each point as its sorted attributes and its count. */
  List<String> series() {
    List<String> lines = new ArrayList<>();
    for (HistogramPointData point : points()) {
      Map<String, Object> sorted = new TreeMap<>();
      point.getAttributes().forEach((key, value) -> sorted.put(key.getKey(), value));
      lines.add(sorted + " x" + point.getCount());
    }
    return lines;
  }
}
