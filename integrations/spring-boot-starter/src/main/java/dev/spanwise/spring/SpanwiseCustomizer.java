package dev.spanwise.spring;

import dev.spanwise.SpanwiseBuilder;

/**
 * A bean that changes the engine before it starts, after properties and other beans have been
 * applied. It is not called if the application has its own {@code OpenTelemetry} bean.
 */
@FunctionalInterface
public interface SpanwiseCustomizer {
  /** Changes the builder. The starter starts it. */
  void customize(SpanwiseBuilder builder);
}
