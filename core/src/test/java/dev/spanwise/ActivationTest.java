package dev.spanwise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.OnEachEngine;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.trace.SpanId;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

@SuppressWarnings("MustBeClosedChecker") // scopes are left open on purpose
class ActivationTest extends OnEachEngine {

  @Test
  void endingOutOfOrderOrTwiceLeavesTheNearestOpenSpanActive() {
    Span a = Spans.startSpan("a");
    Span b = Spans.startSpan("b");
    Span c = Spans.startSpan("c");
    b.end();
    assertNextParentIs(c);
    c.end();
    assertNextParentIs(a);
    Span d = Spans.startSpan("d");
    c.end();
    assertNextParentIs(d);
    a.end();
    d.end();
    assertNextParentIs(null);
    assertThat(Context.current()).isSameAs(Context.root());
  }

  @Test
  void endingOnAnotherThreadRepairsTheOwnerAndLeavesThatThreadAlone() {
    try (Span order = Spans.startSpan("order")) {
      Span fetch = Spans.startSpan("fetch");
      elsewhere(
          () -> {
            try (Span poll = Spans.startSpan("poll")) {
              fetch.end();
              assertNextParentIs(poll);
            }
          });
      assertThat(idOf(io.opentelemetry.api.trace.Span.current())).isEqualTo(idOf(order));
      assertNextParentIs(order);
    }
    assertThat(span("fetch").getParentSpanId()).isEqualTo(span("order").getSpanId());
  }

  @Test
  void anActivationThatEndsElsewhereTakesItsBaggageAlongAtOnce() {
    ContextKey<String> key = ContextKey.named("user");
    try (Scope unused = Baggage.builder().put("tenant", "own").build().makeCurrent()) {
      Context red = Context.root().with(Baggage.builder().put("tenant", "red").build());
      Span span = Spans.startSpan(SpanOptions.named("s").parentContext(red.with(key, "ann")));
      Context captured = Context.current();
      elsewhere(span::end);

      assertThat(Baggage.current().getEntryValue("tenant")).isEqualTo("own");
      assertThat(Context.current().get(key)).isNull();
      Context derived = Context.current().with(ContextKey.named("other"), 1);
      assertThat(Baggage.fromContext(derived).getEntryValue("tenant")).isEqualTo("own");
      derived = Context.current().with(tracer.spanBuilder("next").startSpan());
      assertThat(Baggage.fromContext(derived).getEntryValue("tenant")).isEqualTo("own");
      elsewhere(() -> assertThat(captured.get(key)).isEqualTo("ann"));
    }
  }

  @Test
  void aScopeLeftOpenInASpanLeavesACleanThreadWithNoContextAtAll() {
    elsewhere(
        () -> {
          Spans.runInSpan("request", span -> Baggage.empty().makeCurrent());
          assertThat(ContextStorage.get().current()).isNull();
        });
  }

  @Test
  void aCapturedOrExplicitContextKeepsItsEndedSpan() {
    Span span = Spans.startSpan("s");
    Context captured = Context.current();
    span.end();
    assertNextParentIs(null);
    try (Scope scope = captured.makeCurrent()) {
      assertNextParentIs(span);
    }
    try (Scope scope = span.makeCurrent()) {
      assertNextParentIs(span);
    }
    elsewhere(captured.wrap(() -> assertNextParentIs(span)));
    assertNextParentIs(null);
  }

  @Test
  void theCallbackFormAndWrappersRestoreWhatWasActive() {
    Runnable leaky =
        () -> {
          Spans.startSpan("leaked");
          Context.root().with(ContextKey.named("other"), "value").makeCurrent();
        };
    try (Span outer = Spans.startSpan("outer")) {
      Spans.runInSpan("inner", span -> leaky.run());
      assertNextParentIs(outer);
      Spans.wrap(leaky).run();
      assertNextParentIs(outer);
    }
    assertNextParentIs(null);
  }

  @Test
  void plainScopesAndBaggageMixWithActivation() {
    io.opentelemetry.api.trace.Span plain = tracer.spanBuilder("plain").startSpan();
    try (Scope scope = plain.makeCurrent();
        Scope baggage = Baggage.builder().put("tenant", "acme").build().makeCurrent()) {
      try (Span inner = Spans.startSpan("inner")) {
        assertThat(Baggage.current().getEntryValue("tenant")).isEqualTo("acme");
        assertNextParentIs(inner);
      }
      assertNextParentIs(plain);
    }
    plain.end();
    assertNextParentIs(null);
  }

  @Test
  void anyOrderOfEndsOnAnyThreadLeavesTheNewestOpenSpanActive() {
    Random random = new Random(11);
    List<Span> open = new ArrayList<>();
    for (int step = 0; step < 3000; step++) {
      if (open.isEmpty() || random.nextInt(100) < (open.size() < 40 ? 55 : 40)) {
        open.add(Spans.startSpan("s"));
      } else {
        Span span = open.remove(random.nextInt(open.size()));
        if (random.nextInt(8) == 0) {
          elsewhere(span::end);
        } else {
          span.end();
        }
      }
      String expected = open.isEmpty() ? SpanId.getInvalid() : idOf(open.get(open.size() - 1));
      assertThat(idOf(io.opentelemetry.api.trace.Span.current()))
          .as("step " + step)
          .isEqualTo(expected);
    }
    open.forEach(Span::end);
  }
}
