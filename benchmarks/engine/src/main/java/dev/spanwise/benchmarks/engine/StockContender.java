package dev.spanwise.benchmarks.engine;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.common.export.MemoryMode;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.time.Duration;

/** The stock SDK with reused buffers, large batches, and a queue that holds every burst. */
final class StockContender implements Contender {
  private final SdkTracerProvider provider;
  private final Tracer tracer;

  StockContender(String endpoint, boolean sampled) {
    SpanExporter exporter =
        OtlpHttpSpanExporter.builder()
            .setEndpoint(endpoint + "/v1/traces")
            .setMemoryMode(MemoryMode.REUSABLE_DATA)
            .build();
    provider =
        SdkTracerProvider.builder()
            .setSampler(Sampler.parentBased(sampled ? Sampler.alwaysOn() : Sampler.alwaysOff()))
            .addSpanProcessor(
                BatchSpanProcessor.builder(exporter)
                    .setMaxQueueSize(1 << 19)
                    .setMaxExportBatchSize(2048)
                    // A flush can miss its wake-up, and then waits this long. Batches fill far
                    // sooner.
                    .setScheduleDelay(Duration.ofMillis(200))
                    .build())
            .build();
    tracer = provider.get("benchmark");
  }

  @Override
  public void trace(Shape shape) {
    Walks.openTelemetry(tracer, shape);
  }

  @Override
  public void flush() {
    provider.forceFlush().join(30, SECONDS);
  }

  @Override
  public void close() {
    provider.close();
  }
}
