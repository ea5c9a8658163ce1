package dev.spanwise.internal.export;

import static dev.spanwise.Builders.sendingTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.WithReceiver;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveSpansTest extends WithReceiver {
  private SpanwiseBuilder live() {
    return sendingTo(receiver).setting("SPANWISE_LIVE", "true");
  }

  @Test
  void anOpenSpanIsSentWhenItLastsAndAgainWhenItChanges() {
    try (Spanwise spanwise = live().start()) {
      Span span = Spans.startSpan("long");
      Spans.startSpan("short").end();
      await().until(() -> receiver.liveSpans().size() == 1 && receiver.spans().size() == 1);
      await().during(Duration.ofMillis(400)).until(() -> receiver.liveSpans().size() == 1);
      span.setAttribute("step", "two");
      await().until(() -> receiver.liveSpans().size() == 2);
      assertThat(receiver.names()).containsExactly("short");
      span.end();
    }
    assertThat(receiver.liveSpans())
        .extracting(
            span -> span.getName(),
            span -> span.getEndTimeUnixNano(),
            span -> span.getAttributesCount())
        .containsExactly(tuple("long", 0L, 0), tuple("long", 0L, 1));
    assertThat(receiver.span("long").getEndTimeUnixNano()).isPositive();
    assertThat(engineThreads()).isEmpty();
  }

  @Test
  void aReceiverWithoutTheRouteTurnsItOffAndOpenSpansStillEndAtClosing() {
    receiver.answer =
        (request, exchange) -> request.target().getPath().equals("/v1/live") ? 404 : 200;
    try (Spanwise spanwise = live().start()) {
      Span span = Spans.startSpan("open");
      await().until(() -> warnings.lines.size() == 1);
      span.setAttribute("a", 1);
      await().during(Duration.ofMillis(500)).until(() -> receiver.requests.size() == 1);
    }
    assertThat(warnings.lines).singleElement().asString().contains("/v1/live", "off");
    assertThat(receiver.span("open").getAttributes(1).getKey()).isEqualTo("spanwise.unfinished");
    assertThat(Spans.current().getSpanContext().isValid()).isFalse();
  }

  @Test
  void aFailedSendIsMadeUpFor() {
    receiver.answer = (request, exchange) -> receiver.requests.size() == 1 ? 503 : 200;
    try (Spanwise spanwise = live().start();
        Span span = Spans.startSpan("open")) {
      await().until(() -> receiver.liveSpans().size() == 1);
    }
    assertThat(warnings.lines).isEmpty();
  }

  @Test
  void withTailSamplingOnlyATraceThatWillBeKeptIsShown() {
    try (Spanwise spanwise =
            live().setting("SPANWISE_TAIL_RATIO", "0").setting("SPANWISE_TAIL_SLOW", "1m").start();
        Span span = Spans.startSpan("open")) {
      await().during(Duration.ofMillis(500)).until(() -> receiver.requests.isEmpty());
      Spans.keepTrace();
      await().until(() -> receiver.liveSpans().size() == 1);
    }
  }

  @ParameterizedTest
  @CsvSource({"/a/v1/traces, /a/v1/live", "/custom/, /custom/v1/live", "'', /v1/live"})
  void theRouteIsBesideTheTracesEndpoint(String traces, String expected) {
    receiver.acceptAnyPath();
    try (Spanwise spanwise =
            live().setting("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", receiver.url() + traces).start();
        Span span = Spans.startSpan("open")) {
      await().until(() -> !receiver.requests.isEmpty());
      assertThat(receiver.requests.get(0).target()).hasPath(expected);
    }
  }
}
