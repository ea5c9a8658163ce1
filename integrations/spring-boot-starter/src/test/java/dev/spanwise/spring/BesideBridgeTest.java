package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import io.opentelemetry.sdk.trace.data.SpanData;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/**
 * Beside Micrometer Tracing's OpenTelemetry bridge, whose handlers then make the observed spans.
 */
class BesideBridgeTest {
  private static App app;

  @BeforeAll
  static void start() {
    app = new App(Store.class, App.Beside.BRIDGE);
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Nested
  class Propagation extends PropagationCases {
    Propagation() {
      super(BesideBridgeTest.app, "");
    }
  }

  @Test
  void micrometersTracerMakesSpansOnTheEngine() {
    app.reset();
    io.micrometer.tracing.Tracer tracer = app.bean(io.micrometer.tracing.Tracer.class);
    Spans.runInSpan("outer", span -> tracer.nextSpan().name("inner").start().end());

    assertThat(app.tree()).startsWith("outer\n  inner");
  }

  @Test
  void securedRequestHasOneServerSpanAndNoSpanTwice() throws Exception {
    app.reset();
    app.get("/private/mine");

    assertThat(app.phases()).isEqualTo("GET <unresolved>\n" + Cases.ERROR_PAGE);
    assertThat(app.spans()).extracting(SpanData::getSpanId).doesNotHaveDuplicates();
  }
}
