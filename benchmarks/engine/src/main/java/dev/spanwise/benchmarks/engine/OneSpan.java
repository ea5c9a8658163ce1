package dev.spanwise.benchmarks.engine;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;

/** The shortest programs that deliver one span. Each is a class, so that it loads only its own. */
public final class OneSpan {
  private OneSpan() {}

  public static final class WithSpanwise {
    private WithSpanwise() {}

    public static void main(String[] args) {
      Spanwise spanwise =
          Spanwise.builder().setting("OTEL_EXPORTER_OTLP_ENDPOINT", args[0]).start();
      Spans.startSpan("one").end();
      spanwise.close();
    }
  }

  /** Built by hand, which starts sooner than the SDK's autoconfiguration. */
  public static final class WithStock {
    private WithStock() {}

    public static void main(String[] args) {
      SpanExporter exporter =
          OtlpHttpSpanExporter.builder().setEndpoint(args[0].concat("/v1/traces")).build();
      try (SdkTracerProvider provider =
          SdkTracerProvider.builder()
              .addSpanProcessor(BatchSpanProcessor.builder(exporter).build())
              .build()) {
        provider.get("benchmark").spanBuilder("one").startSpan().end();
      }
    }
  }
}
