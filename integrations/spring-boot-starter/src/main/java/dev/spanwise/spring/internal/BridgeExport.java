package dev.spanwise.spring.internal;

import dev.spanwise.api.internal.support.Log;
import io.micrometer.tracing.exporter.SpanExportingPredicate;
import io.micrometer.tracing.exporter.SpanFilter;
import io.micrometer.tracing.exporter.SpanReporter;
import io.micrometer.tracing.otel.bridge.CompositeSpanExporter;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;

/** Puts Micrometer's predicates, filters and reporters in front of the exporters, as Boot does. */
final class BridgeExport {
  private BridgeExport() {}

  static List<SpanExporter> around(
      List<SpanExporter> exporters, boolean ownOtlp, ListableBeanFactory beans) {
    List<SpanExportingPredicate> predicates = all(SpanExportingPredicate.class, beans);
    List<SpanFilter> filters = all(SpanFilter.class, beans);
    List<SpanReporter> reporters = all(SpanReporter.class, beans);
    boolean changesSpans = !predicates.isEmpty() || !filters.isEmpty();
    boolean hasTakers = !exporters.isEmpty() || !reporters.isEmpty();
    if (changesSpans && (ownOtlp || !hasTakers)) {
      Log.SHARED.warn(
          "Micrometer's SpanFilter and SpanExportingPredicate beans apply to SpanExporter beans,"
              + " and not to what Spanwise sends itself. Use SPANWISE_DROP_SPANS and redaction.");
    }
    return hasTakers && (changesSpans || !reporters.isEmpty())
        ? List.of(new CompositeSpanExporter(exporters, predicates, reporters, filters))
        : exporters;
  }

  private static <T> List<T> all(Class<T> type, ListableBeanFactory beans) {
    return beans.getBeanProvider(type).orderedStream().toList();
  }
}
