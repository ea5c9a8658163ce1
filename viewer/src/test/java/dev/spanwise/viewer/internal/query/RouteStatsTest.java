package dev.spanwise.viewer.internal.query;

import static dev.spanwise.viewer.fixtures.Samples.failed;
import static dev.spanwise.viewer.fixtures.Samples.lifecycleRequest;
import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

class RouteStatsTest {
  private static final long MILLI = 1_000_000;

  @RegisterExtension final RunningViewer viewer = new RunningViewer();

  private static List<Long> millis(JsonNode phases) {
    return phases.valueStream().map(nanos -> nanos.asLong() / MILLI).toList();
  }

  @Test
  void countsErrorsPercentilesAndPhases() {
    List<Span.Builder> spans = new ArrayList<>();
    for (int trace = 1; trace <= 100; trace++) {
      List<Span.Builder> one = lifecycleRequest(trace, "/users/{id}", trace, 2L * trace);
      if (trace % 25 == 0) {
        failed(one.get(0), "broken");
      }
      spans.addAll(one);
    }
    viewer.send(request("shop", spans));

    JsonNode route = viewer.api("/routes").at("/routes/0");
    assertThat(route.get("route").asString()).isEqualTo("GET /users/{id}");
    assertThat(
            Stream.of("count", "errors", "p50Nanos", "p95Nanos", "p99Nanos")
                .map(key -> route.get(key).asLong()))
        .containsExactly(100L, 4L, 110 * MILLI, 200 * MILLI, 208 * MILLI);
    assertThat(millis(route.get("phases"))).containsExactly(2L, 1L, 101L, 1L, 3L, 3L);
    assertThat(millis(route.get("slowPhases"))).containsExactly(2L, 1L, 195L, 1L, 3L, 3L);
    assertThat(viewer.api("/routes?from=2026-03-01T12:00:00.091Z").at("/routes/0/count").asInt())
        .isEqualTo(10);
    assertThat(viewer.api("/routes?service=other").get("routes")).isEmpty();
  }

  @Test
  void phasesAddUpInWhateverOrderTheirSpansArrive() {
    Random random = new Random(1);
    for (int trace = 1; trace <= 6; trace++) {
      List<Span.Builder> spans = new ArrayList<>(lifecycleRequest(trace, "/" + trace, 0, 50));
      Collections.shuffle(spans, random);
      viewer.sendLive(request("shop", spans.get(3).clone().clearEndTimeUnixNano()));
      spans.forEach(one -> viewer.send(request("shop", one)));
    }
    assertThat(viewer.api("/routes").get("routes"))
        .hasSize(6)
        .allSatisfy(
            route ->
                assertThat(millis(route.get("phases"))).containsExactly(2L, 1L, 50L, 1L, 3L, 3L));
  }

  @Test
  void takesRoutesFromOtherTracersAndOtherPrefixes() {
    viewer.send(
        request(
            "shop",
            Samples.with(
                span(1, 1, 0, "x", 0, 1).setKind(Span.SpanKind.SPAN_KIND_SERVER),
                "http.route",
                "/a",
                "http.request.method",
                "PUT"),
            Samples.with(
                span(2, 1, 0, "CLI users list", 0, 1),
                "moost.route",
                "/users/list",
                "moost.event_type",
                "CLI"),
            Samples.with(
                span(3, 1, 0, "a client call", 0, 1),
                "http.route",
                "/b",
                "queue.event_type",
                "paid")));
    assertThat(viewer.api("/routes").findValuesAsString("route"))
        .containsExactlyInAnyOrder("PUT /a", "CLI users list");
    assertThat(viewer.find("route=PUT+/a")).containsExactly(1);
  }
}
