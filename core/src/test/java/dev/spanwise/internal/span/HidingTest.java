package dev.spanwise.internal.span;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.WithExporter;
import io.opentelemetry.context.Scope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HidingTest extends WithExporter {
  private io.opentelemetry.api.trace.Span noisy() {
    return spanwise
        .getTracer("io.noisy.pool")
        .spanBuilder("pool.borrow")
        .setAttribute("pool.size", 8)
        .startSpan();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name:pool.borrow",
        " Name : *.bor*w ,",
        "scope:io.noisy.*",
        "name:x, attribute:pool.size=8"
      })
  void aHiddenSpanHandsItsChildrenAndHeadersToItsParent(String rules) {
    start("SPANWISE_HIDE_SPANS", rules);
    try (Span root = Spans.startSpan("root");
        Scope outer = noisy().makeCurrent();
        Scope inner = noisy().makeCurrent()) {
      assertThat(outgoingHeaders().get("traceparent")).contains(root.getSpanContext().getSpanId());
      Spans.setTraceAttribute("a", "b");
      Spans.startSpan("pool-borrow, child").end();
    }
    assertThat(names()).containsExactly("pool-borrow, child", "root");
    assertThat(spans().get(0).getParentSpanId()).isEqualTo(span("root").getSpanId());
    assertThat(span("root").getAttributes().get(stringKey("a"))).isEqualTo("b");
  }

  @Test
  void theChildOfAHiddenRootIsARoot() {
    builder.hideSpans("name:poll");
    start();
    Spans.runInSpan("poll", span -> Spans.startSpan("message").end());
    assertThat(names()).containsExactly("message");
    assertThat(span("message").getParentSpanContext().isValid()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"parentbased_always_on", "always_on"})
  void aDroppedSpanTakesItsSubtreeUnderAnySampler(String sampler) {
    builder.dropSpans("scope:io.noisy.pool");
    start("OTEL_TRACES_SAMPLER", sampler);
    try (Span root = Spans.startSpan("root")) {
      try (Scope scope = noisy().makeCurrent()) {
        Spans.runInSpan("child", span -> tracer.spanBuilder("grandchild").startSpan().end());
        assertThat(outgoingHeaders().get("traceparent")).endsWith("-02");
      }
      Spans.startSpan("sibling").end();
    }
    assertThat(names()).containsExactly("sibling", "root");
  }

  @Test
  void aBadRuleIsLeftOutOfASetting() {
    start("SPANWISE_DROP_SPANS", "attribute:a,name:b");
    Spans.startSpan("b").end();
    assertThat(names()).isEmpty();
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .contains("SPANWISE_DROP_SPANS", "attribute:a", "KEY=PATTERN");
  }
}
