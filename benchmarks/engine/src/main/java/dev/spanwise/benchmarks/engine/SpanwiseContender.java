package dev.spanwise.benchmarks.engine;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import io.opentelemetry.api.trace.Tracer;
import java.util.function.Consumer;

/** Spanwise at its default settings, redaction included. */
final class SpanwiseContender implements Contender {
  private final Spanwise spanwise;
  private final Consumer<Shape> walk;

  SpanwiseContender(String name, String endpoint, boolean sampled) {
    SpanwiseBuilder builder = Spanwise.builder().setting("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint);
    // As the peers' queues do, it must hold the largest burst.
    builder.setting("SPANWISE_QUEUE_SIZE", "256MB");
    if (!sampled) {
      builder.setting("OTEL_TRACES_SAMPLER", "parentbased_always_off");
    }
    if (name.equals("tail")) {
      builder.setting("SPANWISE_TAIL_RATIO", "0.01");
    }
    spanwise = name.equals("no-engine") ? builder.build() : builder.start();
    Tracer tracer = spanwise.getTracer("benchmark");
    walk =
        switch (name) {
          case "otel-api", "tail" -> shape -> Walks.openTelemetry(tracer, shape);
          case "startSpan", "no-engine" -> Walks::startSpan;
          case "inSpan" -> Walks::inSpan;
          default -> throw new IllegalArgumentException("There is no contender " + name);
        };
  }

  @Override
  public void trace(Shape shape) {
    walk.accept(shape);
  }

  @Override
  public void flush() {
    spanwise.flush();
  }

  @Override
  public void close() {
    spanwise.close();
  }
}
