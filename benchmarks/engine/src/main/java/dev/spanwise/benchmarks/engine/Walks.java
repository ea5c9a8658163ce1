package dev.spanwise.benchmarks.engine;

import dev.spanwise.api.Spans;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Scope;

/** The ways of making a request's spans. */
final class Walks {
  private Walks() {}

  @SuppressWarnings("try") // the scope is only closed
  static void openTelemetry(Tracer tracer, Shape shape) {
    Span span = tracer.spanBuilder(shape.name).startSpan();
    try (Scope scope = span.makeCurrent()) {
      for (int i = 0; i < shape.values.length; i++) {
        span.setAttribute(shape.keys.get(i), shape.values[i]);
      }
      for (Shape child : shape.children) {
        openTelemetry(tracer, child);
      }
    } finally {
      span.end();
    }
  }

  static void startSpan(Shape shape) {
    try (dev.spanwise.api.Span span = Spans.startSpan(shape.name)) {
      for (int i = 0; i < shape.values.length; i++) {
        span.setAttribute(shape.names[i], shape.values[i]);
      }
      for (Shape child : shape.children) {
        startSpan(child);
      }
    }
  }

  static void inSpan(Shape shape) {
    Spans.runInSpan(
        shape.name,
        span -> {
          for (int i = 0; i < shape.values.length; i++) {
            span.setAttribute(shape.names[i], shape.values[i]);
          }
          for (Shape child : shape.children) {
            inSpan(child);
          }
        });
  }
}
