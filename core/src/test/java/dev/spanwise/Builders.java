package dev.spanwise;

import dev.spanwise.testing.Receiver;
import java.util.Map;

/** Builders that send over OTLP, and ignore this machine's environment. */
final class Builders {
  private Builders() {}

  static SpanwiseBuilder sendingTo(Receiver receiver) {
    return sendingTo(receiver.url());
  }

  static SpanwiseBuilder sendingTo(String endpoint) {
    return Spanwise.builder()
        .environment(Map.of())
        .setting("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint);
  }
}
