package dev.spanwise.spring.internal.web;

import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Cases;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

abstract class ErrorCases extends Cases {
  ErrorCases(App app) {
    super(app);
  }

  @Test
  void unhandledErrorFailsHandlerAndRoot() throws Exception {
    expect(
        "/audited/boom/42",
        500,
        """
        GET /audited/boom/{id} ERROR
          Interceptors:before
            Interceptor:Audit before
          Arguments:resolve
          Handler:/audited/boom/{id} ERROR +exception
          Interceptors:after
            Interceptor:Audit onError
        """
            + ERROR_PAGE);
    assertThat(app.span("GET /audited/boom/{id}").getStatus().getDescription()).isEqualTo("boom");
    assertThat(app.attributes("GET /audited/boom/{id}"))
        .containsEntry("http.response.status_code", 500L)
        .containsEntry("error.type", "java.lang.IllegalStateException")
        .containsEntry("spanwise.handler", "boom");
  }

  @Test
  void handlerContainerAndErrorPageAllLogTheTraceId() throws Exception {
    app.get("/orders/7");

    String traceId = app.span("GET /orders/{id}").getTraceId();
    assertThat(app.spans()).extracting(SpanData::getTraceId).containsOnly(traceId);
    for (String line :
        List.of("Looking for the order", "Servlet.service()", "Showing the error page")) {
      assertThat(app.logged(line))
          .as(line)
          .extracting(mdc -> mdc.get("traceId"))
          .containsExactly(traceId);
    }
    assertThat(
            app.onTomcatsThread(
                () -> MDC.get("traceId") + " " + Context.current().equals(Context.root())))
        .isEqualTo("null true");
  }

  @Test
  void returnedErrorIsRecordedWithoutFailingTheHandler() throws Exception {
    expect(
        "/audited/soft",
        500,
        """
        GET /audited/soft ERROR
          Interceptors:before
            Interceptor:Audit before
          Handler:/audited/soft +exception
          Response:write
          Interceptors:after
            Interceptor:Audit onError
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"unparsable", "0"})
  void badArgumentFailsOnlyItsPhase(String id) throws Exception {
    expect(
        "/audited/users/" + id,
        400,
        """
        GET /audited/users/{id}
          Interceptors:before
            Interceptor:Audit before
          Arguments:resolve ERROR +exception
          Interceptors:after
            Interceptor:Audit onError
        """
            + ERROR_PAGE);
  }

  @Test
  void exceptionHandlersAnswerIsWrittenAndDecidesTheRoot() throws Exception {
    expect(
        "/audited/conflict",
        409,
        """
        GET /audited/conflict
          Interceptors:before
            Interceptor:Audit before
          Handler:/audited/conflict ERROR +exception
          Response:write
          Interceptors:after
            Interceptor:Audit onError
        """);
    expect(
        "/unsupported",
        501,
        "GET /unsupported ERROR\n  Handler:/unsupported ERROR +exception\n  Response:write\n");
  }

  @Test
  void errorOfAnInterceptorPassesThroughItsPhase() throws Exception {
    expect(
        "/audited/guarded?throw",
        409,
        """
        GET /audited/guarded
          Interceptors:before ERROR
            Interceptor:Audit before
            Interceptor:Guard before ERROR +exception
          Response:write
          Interceptors:after
            Interceptor:Audit onError
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/body", "/audited/page"})
  void errorInWritingStandsOnThatPhase(String path) throws Exception {
    assertThat(app.get(path + "?millis=-1").statusCode()).isEqualTo(500);

    assertThat(app.phases())
        .startsWith("GET " + path + " ERROR\n")
        .contains("  Handler:" + path + "\n", "  Response:write ERROR +exception\n")
        .containsOnlyOnce("+exception");
  }

  @Test
  void unmappedPathIsUnresolved() throws Exception {
    expect("/nowhere/123?q=1", 404, "GET <unresolved>\n  Handler: +exception\n" + ERROR_PAGE);
    assertThat(app.attributes("GET <unresolved>"))
        .containsEntry("url.path", "/nowhere/123")
        .doesNotContainKeys("http.route", "spanwise.route", "spanwise.controller");
  }

  @Test
  void scannerMakesNoNewNames() throws Exception {
    Random random = new Random(3);
    for (int i = 0; i < 1_000; i++) {
      app.get("/" + Long.toHexString(random.nextLong()));
    }
    app.send("FROB", "/nowhere");
    app.send("TWIDDLE", "/ping");
    app.get("/products/999");

    List<SpanData> roots =
        app.spans().stream().filter(span -> span.getKind() == SpanKind.SERVER).toList();
    assertThat(
            roots.stream().collect(Collectors.groupingBy(SpanData::getName, Collectors.counting())))
        .isEqualTo(
            Map.of("GET <unresolved>", 1_000L, "HTTP <unresolved>", 2L, "GET /products/{id}", 1L));
    assertThat(roots)
        .extracting(root -> root.getStatus().getStatusCode())
        .containsOnly(StatusCode.UNSET);
    assertThat(roots)
        .extracting(root -> root.getAttributes().get(stringKey("http.request.method")))
        .containsOnly("GET", "_OTHER");
    assertThat(app.spans().stream().map(SpanData::getName).distinct()).hasSizeLessThan(15);
  }

  @Test
  void refusalsOfSpringSecurityLeaveTheRootUnset() throws Exception {
    String user =
        "Basic "
            + Base64.getEncoder().encodeToString("user:secret".getBytes(StandardCharsets.UTF_8));
    expect("/private/mine", 401, "GET <unresolved>\n" + ERROR_PAGE);
    assertThat(app.attributes("GET <unresolved>")).containsEntry("http.response.status_code", 401L);

    app.reset();
    assertThat(app.get("/private/theirs", "Authorization", user).statusCode()).isEqualTo(403);
    assertThat(app.phases()).isEqualTo("GET <unresolved>\n" + ERROR_PAGE);

    app.reset();
    assertThat(app.get("/private/mine", "Authorization", user).statusCode()).isEqualTo(200);
    assertThat(app.phases())
        .isEqualTo("GET /private/mine\n  Handler:/private/mine\n  Response:write\n");
    assertThat(app.tree()).contains("\n  authenticate ", "\n  authorize ");
  }

  @Test
  void valueThatValidationRejectsIsOnNoSpan() throws Exception {
    expect(
        "/signup?password=hunter2",
        400,
        "GET /signup\n  Arguments:resolve ERROR +exception\n" + ERROR_PAGE);

    assertThat(app.spans())
        .extracting(span -> span.getStatus().getDescription())
        .containsOnly("", "Invalid value for signup.password (Size)");
    for (SpanData span : app.spans()) {
      assertThat(span.getAttributes().toString()).doesNotContain("hunter2");
      span.getEvents()
          .forEach(event -> assertThat(event.getAttributes().toString()).doesNotContain("hunter2"));
    }
  }
}
