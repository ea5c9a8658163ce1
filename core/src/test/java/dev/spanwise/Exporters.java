package dev.spanwise;

import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Exporters that do as a test says. */
final class Exporters {
  private Exporters() {}

  static SpanExporter of(Function<Collection<SpanData>, CompletableResultCode> export) {
    return new SpanExporter() {
      @Override
      public CompletableResultCode export(Collection<SpanData> spans) {
        return export.apply(spans);
      }

      @Override
      public CompletableResultCode flush() {
        return CompletableResultCode.ofSuccess();
      }

      @Override
      public CompletableResultCode shutdown() {
        return CompletableResultCode.ofSuccess();
      }
    };
  }

  /** Returns a builder whose spans go only to a list, whatever this machine's environment. */
  static SpanwiseBuilder builder(List<SpanData> exported) {
    return Builders.in(Map.of()).addSpanExporter(into(exported));
  }

  /** Unlike the stock in-memory exporter, this one keeps its spans when it is shut down. */
  static SpanExporter into(List<SpanData> exported) {
    return of(
        spans -> {
          exported.addAll(spans);
          return CompletableResultCode.ofSuccess();
        });
  }
}
