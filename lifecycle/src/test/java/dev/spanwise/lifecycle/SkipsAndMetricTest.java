package dev.spanwise.lifecycle;

import static dev.spanwise.lifecycle.SmallFramework.handler;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.internal.handler.PathPatterns;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SkipsAndMetricTest extends OnStockSdk {
  @IgnoreSpans
  @Retention(RetentionPolicy.RUNTIME)
  @interface Probe {}

  interface Api<T> {
    @IgnoreSpans
    void declared(T value);
  }

  static class Mixed implements Api<String> {
    @IgnoreSpans
    void direct() {}

    @Probe
    void composed() {}

    @Override
    public void declared(String value) {}

    @IgnoreMetric
    void unmeasured() {}
  }

  @IgnoreSpans
  static class Quiet {}

  static class QuietChild extends Quiet {
    void any() {}
  }

  private void get(String path, Handler handler, Callable<?> work) {
    new SmallFramework(lifecycle, List.of(SmallFramework.Interceptor.AUDIT))
        .get(path, handler, true, work);
  }

  private static Object query() {
    return Spans.inSpan("query", span -> "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "composed", "declared", "any"})
  void ignoredHandlerLeavesOnlyATaggedRootAndItsMetric(String method) {
    get(
        "/x",
        handler("/x", method.equals("any") ? QuietChild.class : Mixed.class, method),
        SkipsAndMetricTest::query);

    // The stock SDK cannot take a started span back. Spanwise's engine drops it.
    assertThat(tree()).isEqualTo("GET /x\n");
    assertThat(attributes("GET /x")).containsEntry("spanwise.ignore", true);
    assertThat(series()).hasSize(1);
  }

  @Test
  void ignoredPathsAndHealthChecksLeaveNothing() {
    lifecycle = builder().setting("spanwise.ignore.paths", " /internal/** , '*.ico',").build();
    for (String path : List.of("/internal", "/internal/a/b", "/favicon.ico", "/healthz")) {
      get(path, Handler.of(path), SkipsAndMetricTest::query);
    }

    assertThat(tree()).isEmpty();
    assertThat(series()).hasSize(4);
  }

  @Test
  void healthChecksCanBeTraced() {
    lifecycle = builder().setting("spanwise.ignore.health", "false").build();
    get("/health", Handler.of("/health"), () -> "");

    assertThat(tree()).startsWith("GET /health\n");
  }

  @ParameterizedTest
  @CsvSource({
    "/a/*,/a/b,true",
    "/a/*,/a/b/c,false",
    "/a/**,/ab,false",
    "/a/**/z,/a/b/c/z,true",
    "/a,/a/,true",
    "a,/a,true",
    "/a.b,/axb,false",
    "/**,/,true",
    "users *,users list,true"
  })
  void patternsMatchBySegment(String pattern, String path, boolean matches) {
    assertThat(new PathPatterns(List.of(pattern)).matches(path)).isEqualTo(matches);
  }

  @Test
  void patternsAgreeWithRegularExpressions() {
    Random random = new Random(7);
    for (int round = 0; round < 5_000; round++) {
      String pattern = "a" + randomText(random, "a", "b", "/", "*b", "**a") + "b";
      String path = "a" + randomText(random, "a", "b", "/") + "b";
      String regex = pattern.replace("**", ".{0,}").replace("*", "[^/]*");
      assertThat(new PathPatterns(List.of(pattern)).matches(path))
          .as("%s on %s", pattern, path)
          .isEqualTo(path.matches(regex));
    }
  }

  private static String randomText(Random random, String... parts) {
    return random
        .ints(random.nextInt(6), 0, parts.length)
        .mapToObj(i -> parts[i])
        .collect(Collectors.joining());
  }

  @Test
  void histogramHasOnePointForEachEventWithCustomAttributes() {
    get(
        "/a/1",
        Handler.of("/a/{id}"),
        () -> {
          Thread.sleep(20);
          return Event.current()
              .setMetricAttribute("plan", "gold")
              .setMetricAttribute("route", "mine");
        });

    assertThat(series())
        .containsExactly(
            "{http.status_code=200, plan=gold, route=/a/{id}, spanwise.event_type=http, spanwise.is_error=0} x1");
    assertThat(points().get(0).getSum()).isBetween(20.0, 20_000.0);
    assertThat(attributes("GET /a/{id}")).doesNotContainKey("plan");
  }

  @Test
  void unsampledEventIsMeasured() {
    SpanContext unsampled =
        SpanContext.createFromRemoteParent(
            "1".repeat(32), "2".repeat(16), TraceFlags.getDefault(), TraceState.getDefault());
    Event event =
        lifecycle.startRequest(
            "GET", "", "/a", Context.root().with(io.opentelemetry.api.trace.Span.wrap(unsampled)));
    event.resolve(Handler.of("/a"));
    event
        .startHandler(Handler.of("/a"))
        .inPhase(span -> Event.current().setMetricAttribute("plan", "free"));
    event.end(404);

    assertThat(tree()).isEmpty();
    assertThat(series())
        .containsExactly(
            "{http.status_code=404, plan=free, route=/a, spanwise.event_type=http, spanwise.is_error=1} x1");
  }

  @Test
  void metricCanBeLeftOutByAnnotationOrSetting() {
    get("/a", handler("/a", Mixed.class, "unmeasured"), () -> "");
    lifecycle = builder().setting("spanwise.event.metric", "false").build();
    get("/b", Handler.of("/b"), () -> "");

    assertThat(series()).isEmpty();
    assertThat(tree()).contains("Handler:/a", "Handler:/b");
  }

  @Test
  void failingRecorderIsContained() {
    lifecycle =
        builder()
            .durationRecorder(
                (name, attributes, nanos) -> {
                  throw new IllegalStateException("no registry");
                })
            .build();
    get("/a", Handler.of("/a"), () -> "");

    assertThat(tree()).startsWith("GET /a\n");
  }

  @Test
  void workflowNamedLikeAHealthCheckIsTraced() {
    lifecycle = builder().settings(Map.of("spanwise.ignore.paths", "ping")).build();
    lifecycle.runInWorkflow("health", flow -> flow.runInStep("check", span -> {}));
    lifecycle.runInWorkflow("ping", flow -> flow.runInStep("send", span -> {}));

    assertThat(tree()).isEqualTo("WF health\n  Handler:check\nWF ping\n");
  }
}
