package dev.spanwise.spring.internal.observation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Cases;
import dev.spanwise.spring.fixtures.PropagationCases;
import dev.spanwise.spring.fixtures.Store;
import dev.spanwise.spring.fixtures.Upstream;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.web.client.RestClient;

/**
 * Beside Micrometer Tracing's OpenTelemetry bridge, whose handlers then make the observed spans.
 */
class BesideBridgeTest {
  private static App app;

  @BeforeAll
  static void start() {
    app =
        new App(
            Store.class,
            App.Beside.BRIDGE,
            "management.tracing.baggage.remote-fields=x-shop-region",
            "management.tracing.baggage.correlation.fields=x-shop-region",
            "management.tracing.baggage.tag-fields=x-shop-region");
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
  void headersThatBootWouldReadAreRead() throws Exception {
    String traceId = "80f198ee56343ba864fe8b2a57d3eff7";
    app.reset();
    try (Upstream upstream = new Upstream()) {
      app.get("/log", "x-shop-region", "north");
      assertThat(app.logged("Serving").get(0)).containsEntry("x-shop-region", "north");
      assertThat(app.attributes("GET /log")).containsEntry("x-shop-region", "north");

      app.get(
          "/call/client?url=" + upstream.url(),
          "x-shop-region",
          "south",
          "b3",
          traceId + "-e457b5a2e4d86bd1-1");
      assertThat(upstream.header("x-shop-region")).containsExactly("south");
      assertThat(upstream.traceparents).singleElement().asString().contains(traceId);
      assertThat(app.span("GET /call/{client}").getParentSpanId()).isEqualTo("e457b5a2e4d86bd1");
    }
  }

  @Test
  void clientThatOnlyTheStarterObservesKeepsItsHeaders() throws Exception {
    RestClient client =
        (RestClient)
            app.context.getAutowireCapableBeanFactory().initializeBean(RestClient.create(), "own");
    Baggage baggage = Baggage.builder().put("tenant", "acme").put("x-shop-region", "north").build();
    try (Upstream upstream = new Upstream();
        Scope ignored = baggage.makeCurrent()) {
      client
          .get()
          .uri(upstream.url())
          .header("baggage", "route=blue")
          .header("x-shop-region", "south")
          .header("traceparent", "copied")
          .retrieve()
          .toBodilessEntity();

      assertThat(upstream.header("baggage"))
          .singleElement()
          .asString()
          .startsWith("route=blue,")
          .contains("tenant=acme");
      assertThat(upstream.header("x-shop-region")).containsExactly("south");
      assertThat(upstream.traceparents).singleElement().asString().startsWith("00-");
    }
  }

  @Test
  void bootsSdkIsThereForABeanThatAsksForIt() {
    assertThat(app.context.getBeanFactory().containsSingleton("otelSdkTracerProvider")).isFalse();

    assertThat(app.bean(OpenTelemetrySdk.class).getSdkTracerProvider())
        .isSameAs(app.bean(SdkTracerProvider.class));
    assertThat(app.bean(OpenTelemetry.class)).isInstanceOf(Spanwise.class);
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
