package dev.spanwise.internal.span;

import static io.opentelemetry.api.common.AttributeKey.longKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.OnEachEngine;
import dev.spanwise.fixtures.WithExporter;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TraceAttributesTest extends WithExporter {
  private static final AttributeKey<Long> TENANT = longKey("tenant.id");

  @Test
  void everyLaterSpanOfTheTraceGetsItAndNothingElseDoes() {
    start();
    Span concurrent = Spans.startSpan(SpanOptions.named("concurrent").inactive());
    try (Span root = Spans.startSpan("root")) {
      Spans.startSpan("earlier").end();
      Spans.runInSpan("filter", span -> Spans.setTraceAttribute("tenant.id", 7));
      OnEachEngine.elsewhere(
          Spans.wrap(() -> tracer.spanBuilder("plain, elsewhere").startSpan().end()));
      Spans.startSpan("own value").setAttribute("tenant.id", 8).end();
      Spans.startSpan(SpanOptions.named("job").noParent()).end();
      assertThat(outgoingHeaders()).containsOnlyKeys("traceparent");
    }
    concurrent.end();

    assertThat(spans())
        .extracting(SpanData::getName, span -> span.getAttributes().get(TENANT))
        .containsExactly(
            tuple("earlier", null),
            tuple("filter", 7L),
            tuple("plain, elsewhere", 7L),
            tuple("own value", 8L),
            tuple("job", null),
            tuple("root", 7L),
            tuple("concurrent", null));
  }

  @Test
  void nullTakesItBackAndTheLimitHolds() {
    start("OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT", "2");
    try (Span root = Spans.startSpan("root")) {
      Spans.setTraceAttribute("tenant.id", 7);
      Spans.setTraceAttribute("tenant.id", null);
      IntStream.range(0, 1000).forEach(i -> Spans.setTraceAttribute("k" + i, i));
    }
    assertThat(span("root").getAttributes())
        .isEqualTo(Attributes.of(longKey("k0"), 0L, longKey("k1"), 1L));
    assertThat(spanwise.stats().trimmed()).containsEntry("limit", 1L);
  }

  @Test
  void twoVisitsOfOneTraceKeepTheirOwnBehindABridgesWrappers() {
    start();
    List<Span> visits =
        Stream.of("7", "8")
            .map(name -> Spans.startSpan(continuing(name, "1".repeat(32)).inactive()))
            .toList();
    for (Span visit : visits) {
      try (Scope bridge =
          io.opentelemetry.api.trace.Span.wrap(visit.getSpanContext()).makeCurrent()) {
        Spans.setTraceAttribute("tenant.id", Long.valueOf(visit.getName()));
      }
    }
    visits.forEach(Span::end);
    assertThat(spans())
        .extracting(span -> span.getAttributes().get(TENANT))
        .containsExactly(7L, 8L);
  }
}
