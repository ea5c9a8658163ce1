package dev.spanwise;

import dev.spanwise.api.SpanOptions;
import dev.spanwise.testing.Warnings;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The start of a test of our engine alone, installed behind the facade. */
@Timeout(60)
abstract class WithExporter {
  @RegisterExtension final Warnings warnings = new Warnings();
  private final List<SpanData> exported = Collections.synchronizedList(new ArrayList<>());
  final SpanwiseBuilder builder = Exporters.builder(exported);
  Spanwise spanwise;
  Tracer tracer;

  /** Takes names and values in turn. */
  void start(String... settings) {
    for (int i = 0; i < settings.length; i += 2) {
      builder.setting(settings[i], settings[i + 1]);
    }
    spanwise = builder.start();
    tracer = spanwise.getTracer("plain");
  }

  @AfterEach
  void stop() {
    spanwise.close();
  }

  List<SpanData> spans() {
    spanwise.flush(Duration.ofSeconds(40));
    return List.copyOf(exported);
  }

  List<String> names() {
    return spans().stream().map(SpanData::getName).toList();
  }

  SpanData span(String name) {
    return spans().stream().filter(span -> span.getName().equals(name)).findFirst().orElseThrow();
  }

  Map<String, String> outgoingHeaders() {
    Map<String, String> headers = new HashMap<>();
    spanwise.getPropagators().getTextMapPropagator().inject(Context.current(), headers, Map::put);
    return headers;
  }

  static SpanOptions continuing(String name, String traceId) {
    SpanContext ids =
        SpanContext.createFromRemoteParent(
            traceId, "2".repeat(16), TraceFlags.getSampled(), TraceState.getDefault());
    return SpanOptions.named(name).parentSpan(Span.wrap(ids));
  }
}
