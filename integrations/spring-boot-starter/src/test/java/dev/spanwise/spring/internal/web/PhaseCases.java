package dev.spanwise.spring.internal.web;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Cases;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

abstract class PhaseCases extends Cases {
  PhaseCases(App app) {
    super(app);
  }

  @Test
  void requestHasOneServerSpanWithEveryPhase() throws Exception {
    expect(
        "/audited/users/42?page=2&sig=abc",
        200,
        """
        GET /audited/users/{id}
          Interceptors:before
            Interceptor:Audit before
          Arguments:resolve
          Handler:/audited/users/{id}
          Response:write
          Interceptors:after
            Interceptor:Audit after
        """);
    assertThat(app.span("GET /audited/users/{id}").getKind()).isEqualTo(SpanKind.SERVER);
    assertThat(app.attributes("GET /audited/users/{id}"))
        .containsKeys("server.port", "user_agent.original")
        .containsEntry("http.request.method", "GET")
        .containsEntry("http.response.status_code", 200L)
        .containsEntry("http.route", "/audited/users/{id}")
        .containsEntry("url.path", "/audited/users/42")
        .containsEntry("url.scheme", "http")
        .containsEntry("client.address", "127.0.0.1")
        .containsEntry("network.protocol.version", "1.1")
        .containsEntry("spanwise.controller", "Pages")
        .containsEntry("spanwise.handler", "getUser")
        .containsEntry("spanwise.handler_description", "Fetch user by ID")
        .containsEntry("spanwise.handler_label", "Get User")
        .containsEntry("spanwise.handler_id", "users.get")
        .containsEntry("spanwise.route", "/audited/users/{id}")
        .containsEntry("spanwise.event_type", "http")
        .hasEntrySatisfying(
            "url.query",
            query -> assertThat(query).asString().startsWith("page=2&sig=").doesNotContain("abc"));
  }

  @Test
  void springsOwnInterceptorsAndAbsentParametersGetNoSpan() throws Exception {
    expect("/ping", 200, "GET /ping\n  Handler:/ping\n  Response:write\n");
    expect(
        "/plain/42",
        200,
        "GET /plain/{id}\n  Arguments:resolve\n  Handler:/plain/{id}\n  Response:write\n");
  }

  @Test
  void refusalReachesOnlyEarlierInterceptors() throws Exception {
    expect(
        "/audited/guarded",
        403,
        """
        GET /audited/guarded
          Interceptors:before
            Interceptor:Audit before
            Interceptor:Guard before
          Interceptors:after
            Interceptor:Audit after
        """);
  }

  @Test
  void writingABodyIsTimedApartFromTheHandler() throws Exception {
    app.get("/body?millis=100");

    assertThat(lengthOf("Response:write")).isGreaterThanOrEqualTo(Duration.ofMillis(100));
    assertThat(app.span("Handler:/body").getEndEpochNanos())
        .isLessThanOrEqualTo(app.span("Response:write").getStartEpochNanos());
  }

  @Test
  void viewIsRenderedBetweenTheClosingHooks() throws Exception {
    expect(
        "/audited/page?millis=100",
        200,
        """
        GET /audited/page
          Interceptors:before
            Interceptor:Audit before
          Arguments:resolve
          Handler:/audited/page
          Interceptors:after
            Interceptor:Decorator after
          Response:write
          Interceptors:after
            Interceptor:Audit after
        """);
    assertThat(lengthOf("Response:write")).isGreaterThanOrEqualTo(Duration.ofMillis(100));
  }

  @Test
  void forwardKeepsTheFirstName() throws Exception {
    expect(
        "/forward",
        200,
        "GET /forward\n  Handler:/forward\n  Response:write\n  Handler:/ping\n  Response:write\n");
  }

  @Test
  void otherKindsOfHandlerAreNamedByTheirPatterns() throws Exception {
    expect("/functions/7", 200, "GET /functions/{id}\n  Handler:/functions/{id}\n");
    expect("/hello.txt", 200, "GET /**\n  Handler:/**\n");
    expect("/second/plain/7", 200, "GET /second/plain/{id}\n  Response:write\n");
    expect("/legacy/7", 200, "GET /legacy/*\n");
  }

  @Test
  void customAttributeReachesLaterLifecycleSpansOnly() throws Exception {
    app.get("/audited/tagged");

    assertThat(app.spans())
        .filteredOn(span -> "42".equals(span.getAttributes().get(stringKey("user.id"))))
        .extracting(SpanData::getName)
        .containsExactlyInAnyOrder(
            "Handler:/audited/tagged",
            "Interceptor:Audit",
            "Interceptors:after",
            "GET /audited/tagged");
    assertThat(app.span("db-query").getParentSpanId())
        .isEqualTo(app.span("Handler:/audited/tagged").getSpanId());
  }

  @Test
  void ignoredHandlerExportsNothingAndSamplesNothing() throws Exception {
    assertThat(app.get("/audited/ignored").body()).isEqualTo("false");
    assertThat(app.spans()).isEmpty();
  }

  @Test
  void baggageFromAnInterceptorReachesTheHandlerAndNoLaterRequest() throws Exception {
    assertThat(app.get("/tenant").body()).isEqualTo("acme");
    assertThat(app.phases()).contains("\n  Handler:/tenant\n");
    assertThat(app.get("/baggage").body()).isEmpty();
  }

  @Test
  void scopeThatAHandlerLeavesOpenDoesNotReachTheNextRequest() throws Exception {
    app.get("/leak");
    String first = app.span("leaked").getTraceId();
    app.reset();
    app.get("/log");

    SpanData root = app.span("GET /log");
    assertThat(root.getParentSpanContext().isValid()).isFalse();
    assertThat(app.spans())
        .extracting(SpanData::getTraceId)
        .containsOnly(root.getTraceId())
        .doesNotContain(first);
    assertThat(app.logged("Serving"))
        .containsExactly(
            Map.of("traceId", root.getTraceId(), "spanId", app.span("Handler:/log").getSpanId()));
    assertThat(app.get("/baggage").body()).isEmpty();
  }

  @Test
  void proxiedInterceptorHasItsTargetsNameAndHooks() throws Exception {
    expect(
        "/unmeasured",
        200,
        "GET /unmeasured\n  Handler:/unmeasured\n  Interceptors:after\n    Interceptor:Decorator after\n");
  }
}
