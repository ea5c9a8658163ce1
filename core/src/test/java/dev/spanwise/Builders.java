package dev.spanwise;

import dev.spanwise.testing.Receiver;
import java.util.Map;

/** Builders that ignore this machine's environment, which only this package can have them do. */
public final class Builders {
  private Builders() {}

  public static SpanwiseBuilder sendingTo(Receiver receiver) {
    return sendingTo(receiver.url());
  }

  public static SpanwiseBuilder sendingTo(String endpoint) {
    return in(Map.of()).setting("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint);
  }

  public static SpanwiseBuilder in(Map<String, String> environment) {
    return in(environment, Spanwise.builder());
  }

  public static SpanwiseBuilder in(Map<String, String> environment, SpanwiseBuilder builder) {
    return builder.environment(environment);
  }
}
