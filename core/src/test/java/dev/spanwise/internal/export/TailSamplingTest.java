package dev.spanwise.internal.export;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Builders;
import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.WithExporter;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TailSamplingTest extends WithExporter {
  private static Span inactive(String name) {
    return Spans.startSpan(SpanOptions.named(name).inactive());
  }

  @Test
  void aTraceWithAnErrorIsKeptWholeAndLateSpansFollowTheDecision() {
    start("SPANWISE_TAIL_RATIO", "0", "SPANWISE_TAIL_SLOW", "1m");
    List<Span> late = new ArrayList<>();
    for (String name : List.of("failed", "fine")) {
      try (Span root = Spans.startSpan(name)) {
        Spans.startSpan(name + " early").end();
        spanwise.flush();
        Spans.startSpan(name + " child")
            .setStatus(name.equals("failed") ? StatusCode.ERROR : StatusCode.OK)
            .end();
        late.add(inactive(name + " late"));
      }
    }
    assertThat(names()).containsExactly("failed early", "failed child", "failed");
    late.forEach(span -> span.setStatus(StatusCode.ERROR).end());
    assertThat(names()).containsExactly("failed early", "failed child", "failed", "failed late");
    assertThat(spanwise.stats().dropped()).containsEntry("tail_sampled", 4L);
    assertThat(spanwise.stats().decidedEarly()).isZero();
    spanwise.close();
    assertThat(warnings.lines).isEmpty();
  }

  @Test
  void aChildThatHasFailedButEndsAfterTheRootKeepsTheTrace() {
    start("SPANWISE_TAIL_RATIO", "0");
    Span child = Spans.inSpan("root", root -> inactive("child").setStatus(StatusCode.ERROR));
    spanwise.flush();
    child.end();
    assertThat(names()).containsExactly("root", "child");
  }

  @Test
  void slowMeansAtLeastTheThreshold() {
    start("SPANWISE_TAIL_RATIO", "0", "SPANWISE_TAIL_SLOW", "200ms");
    Instant now = Instant.now();
    Spans.startSpan(SpanOptions.named("slow").startTime(now)).end(now.plusMillis(200));
    Spans.startSpan(SpanOptions.named("quick").startTime(now)).end(now.plusNanos(199_999_999));
    assertThat(names()).containsExactly("slow");
  }

  @Test
  void codeCanAddARuleOrKeepTheCurrentTrace() {
    builder.keepTraceIf(span -> "gold".equals(span.getAttributes().get(stringKey("tier"))));
    start("SPANWISE_TAIL_RATIO", "0");
    Spans.runInSpan("by rule", root -> Spans.startSpan("gold").setAttribute("tier", "gold").end());
    Spans.runInSpan("marked", root -> Spans.keepTrace());
    Spans.startSpan("ordinary").end();
    assertThat(names()).containsExactly("gold", "by rule", "marked");
  }

  @Test
  void servicesWithTheSameRatioKeepTheSameShare() {
    List<String> kept = new ArrayList<>();
    for (int service = 0; service < 2; service++) {
      start("SPANWISE_TAIL_RATIO", "0.1");
      for (int id = 1; id <= 5000; id++) {
        Spans.startSpan(continuing("s", TraceId.fromLongs(0, id))).end();
      }
      spanwise.close();
    }
    spans().forEach(span -> kept.add(span.getTraceId()));
    assertThat(kept.size() / 2).isBetween(430, 570);
    assertThat(kept.subList(0, kept.size() / 2))
        .isEqualTo(kept.subList(kept.size() / 2, kept.size()));
  }

  @Test
  void aHugeTraceIsDecidedEarlyAndCrowdsNothingOut() {
    AtomicLong background = new AtomicLong();
    List<String> others = new CopyOnWriteArrayList<>();
    spanwise =
        Builders.in(
                Map.of(
                    "SPANWISE_TAIL_RATIO",
                    "0",
                    "SPANWISE_TAIL_SLOW",
                    "1h",
                    "SPANWISE_QUEUE_SIZE",
                    "4MB"))
            .addSpanExporter(
                Exporters.of(
                    spans -> {
                      for (SpanData span : spans) {
                        var unused =
                            span.getName().equals("item")
                                ? background.incrementAndGet()
                                : others.add(span.getName());
                      }
                      return CompletableResultCode.ofSuccess();
                    }))
            .start();
    SpanOptions item = SpanOptions.named("item").parentSpan(inactive("never ends"));
    for (int request = 0; request < 100; request++) {
      try (Span root = Spans.startSpan("request")) {
        Spans.startSpan("step").end();
        for (int i = 0; i < 5000; i++) {
          Spans.startSpan(item).end();
        }
        spanwise.flush();
        assertThat(spanwise.stats().queued()).isLessThan(5500);
        root.setStatus(StatusCode.ERROR);
      }
    }
    spanwise.flush();
    assertThat(others).hasSize(200);
    assertThat(background).hasValue(500_000);
    assertThat(spanwise.stats().decidedEarly()).isEqualTo(1);
  }

  @Test
  void aFullBufferLetsItsOldestTracesGo() {
    start("SPANWISE_TAIL_RATIO", "0", "SPANWISE_TAIL_SLOW", "1h", "SPANWISE_QUEUE_SIZE", "1MB");
    for (int i = 0; i < 100; i++) {
      Spans.startSpan(
              SpanOptions.named("child " + i)
                  .parentSpan(inactive("root"))
                  .attribute("a", "x".repeat(5000)))
          .end();
      spanwise.flush();
    }
    assertThat(names()).startsWith("child 0", "child 1").hasSizeBetween(45, 60);
    assertThat(spanwise.stats().decidedEarly()).isEqualTo(names().size());
  }

  @Test
  void aRootThatIsAlreadySlowOrOpenAtClosingIsKept() {
    start("SPANWISE_TAIL_RATIO", "0", "SPANWISE_TAIL_SLOW", "10s");
    Span old =
        Spans.startSpan(
            SpanOptions.named("old").inactive().startTime(Instant.now().minusSeconds(11)));
    Spans.startSpan(SpanOptions.named("of old").parentSpan(old)).end();
    Spans.startSpan(SpanOptions.named("of new").parentSpan(inactive("new"))).end();
    assertThat(names()).containsExactly("of old");
    spanwise.close();
    assertThat(names()).containsExactly("of old", "of new");
    assertThat(spanwise.stats().decidedEarly()).isEqualTo(2);
    assertThat(spanwise.stats().dropped()).containsEntry("unfinished", 2L);
  }

  @Test
  void aChildUnderABridgesWrapperStaysInItsTrace() {
    start("SPANWISE_TAIL_RATIO", "0");
    try (Span root = Spans.startSpan("root");
        Scope bridge = io.opentelemetry.api.trace.Span.wrap(root.getSpanContext()).makeCurrent()) {
      tracer.spanBuilder("child").startSpan().end();
      spanwise.flush();
      Spans.keepTrace();
    }
    assertThat(names()).containsExactly("child", "root");
  }
}
