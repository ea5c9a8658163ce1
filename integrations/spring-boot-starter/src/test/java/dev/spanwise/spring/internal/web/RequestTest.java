package dev.spanwise.spring.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.TraceStats;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.lifecycle.internal.conventions.DurationHistogram;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.PropagationCases;
import dev.spanwise.spring.fixtures.Store;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;
import org.springframework.util.StringUtils;

/**
 * One application with Actuator, Spring Security and a single Tomcat thread serves all of these.
 */
class RequestTest {
  private static App app;

  @BeforeAll
  static void start() {
    app =
        new App(
            Store.class,
            App.Beside.ACTUATOR,
            "server.tomcat.threads.max=1",
            "server.tomcat.threads.min-spare=1",
            "server.forward-headers-strategy=framework",
            "spring.security.user.password=secret",
            "management.endpoints.web.exposure.include=health,mappings");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Nested
  class Phases extends PhaseCases {
    Phases() {
      super(RequestTest.app);
    }
  }

  @Nested
  class Errors extends ErrorCases {
    Errors() {
      super(RequestTest.app);
    }
  }

  @Nested
  class AsyncHandlers extends AsyncCases {
    AsyncHandlers() {
      super(RequestTest.app);
    }
  }

  @Nested
  class Propagation extends PropagationCases {
    Propagation() {
      super(RequestTest.app, "");
    }
  }

  @Test
  void responsesAreThoseOfAnApplicationWithoutTheStarter() throws Exception {
    List<String> paths =
        List.of(
            "/audited/users/1",
            "/audited/users/x",
            "/audited/users/0",
            "/audited/guarded",
            "/audited/guarded?throw",
            "/audited/boom/1",
            "/audited/soft",
            "/audited/conflict",
            "/audited/page?millis=0",
            "/audited/page?millis=-1",
            "/audited/tagged",
            "/body?millis=-1",
            "/unsupported",
            "/forward",
            "/nowhere",
            "/private/mine",
            "/functions/1",
            "/hello.txt",
            "/later/done",
            "/later/failure",
            "/later/events",
            "/later/stream",
            "/actuator/health");
    try (App plain = new App(Store.class, App.Beside.ACTUATOR, "spanwise.enabled=false")) {
      assertThat(plain.context.getBeanNamesForType(Lifecycle.class)).isEmpty();
      for (String path : paths) {
        assertThat(describe(app.get(path))).as(path).isEqualTo(describe(plain.get(path)));
      }
      for (String method : List.of("HEAD", "OPTIONS", "DELETE")) {
        assertThat(describe(app.send(method, "/ping")))
            .as(method)
            .isEqualTo(describe(plain.send(method, "/ping")));
      }
    }
  }

  private static String describe(HttpResponse<String> response) {
    Map<String, List<String>> headers = new TreeMap<>(response.headers().map());
    headers.remove("date");
    return (response.statusCode() + " " + headers + " " + response.body())
        .replaceAll("\"timestamp\":\"[^\"]*\"|JSESSIONID=\\w+", "");
  }

  @ParameterizedTest
  @CsvSource({
    "/ping,GET /ping",
    "/private/mine,GET <unresolved>",
    "/legacy/page,GET /legacy/*",
    "/later/done,GET /later/done"
  })
  void rootSaysWhatTheHandlerSeesBehindAProxy(String path, String root) throws Exception {
    app.reset();

    app.get(
        path,
        "X-Forwarded-For",
        "203.0.113.9",
        "X-Forwarded-Proto",
        "https",
        "X-Forwarded-Host",
        "shop.example");

    assertThat(app.attributes(root))
        .containsEntry("url.scheme", "https")
        .containsEntry("server.address", "shop.example")
        .containsEntry("server.port", 443L)
        .containsEntry("client.address", "203.0.113.9");
  }

  @Test
  void requestThatAPredicateDeclinesLeavesNoTrace() throws Exception {
    app.reset();

    app.get("/observed", "x-quiet", "yes");
    app.get("/ping");

    assertThat(app.tree()).isEqualTo("GET /ping\n  Handler:/ping\n  Response:write\n");
  }

  @Test
  void actuatorStillSeesTheMappings() throws Exception {
    app.get("/ping");

    String mappings = app.get("/actuator/mappings").body();
    assertThat(StringUtils.countOccurrencesOf(mappings, "{GET [/plain/{id}]}"))
        .as("once for each dispatcher")
        .isEqualTo(2);
  }

  @Test
  void durationIsAMicrometerHistogramForUnsampledRequestsToo() throws Exception {
    MeterRegistry meters = app.bean(MeterRegistry.class);
    app.reset();
    app.get("/plain/1", "traceparent", "00-" + "1".repeat(32) + "-" + "2".repeat(16) + "-00");
    assertThat(app.spans()).isEmpty();
    app.get("/unmeasured");
    app.get("/audited/tagged");
    app.spans();

    Timer tagged =
        meters
            .get("spanwise.event.duration")
            .tags("route", "/audited/tagged", "plan", "gold")
            .timer();
    assertThat(tagged.getId().getTags().toString())
        .contains("http.status_code=200", "spanwise.event_type=http", "spanwise.is_error=0");
    assertThat(tagged.takeSnapshot().histogramCounts())
        .hasSameSizeAs(DurationHistogram.UPPER_BOUNDS_MILLIS);
    assertThat(meters.get("spanwise.event.duration").tags("route", "/plain/{id}").timer().count())
        .isPositive();
    assertThat(meters.find("spanwise.event.duration").tags("route", "/unmeasured").timers())
        .isEmpty();
    assertThat(meters.find("http.server.requests").tags("uri", "/unmeasured").timers()).hasSize(1);
  }

  @Test
  void countsOfTheEngineAreMeters() throws Exception {
    app.get("/audited/ignored");
    app.spans();

    MeterRegistry meters = app.bean(MeterRegistry.class);
    TraceStats stats = app.bean(Spanwise.class).stats();
    assertThat(meters.get("spanwise.spans.started").functionCounter().count())
        .isEqualTo((double) stats.started());
    assertThat(meters.get("spanwise.spans.exported").functionCounter().count())
        .isEqualTo((double) stats.exported());
    assertThat(
            meters.get("spanwise.spans.dropped").tag("reason", "ignored").functionCounter().count())
        .isPositive()
        .isEqualTo((double) stats.dropped().get("ignored"));
    assertThat(meters.get("spanwise.spans.queued").gauge().value()).isZero();
  }

  @Test
  void applicationsOwnTraceIdInTheMdcIsKept() throws Exception {
    assertThat(app.get("/own-id").body()).isEqualTo("mine mine");
    app.reset();
    assertThat(app.get("/log").body()).isEqualTo(app.span("GET /log").getTraceId());

    MDC.put("traceId", "job-7");
    try {
      Spans.runInSpan("call", span -> {});
      assertThat(MDC.get("traceId")).isEqualTo("job-7");
    } finally {
      MDC.clear();
    }
  }
}
