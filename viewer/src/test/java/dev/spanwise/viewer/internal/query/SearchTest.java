package dev.spanwise.viewer.internal.query;

import static dev.spanwise.viewer.fixtures.Samples.attribute;
import static dev.spanwise.viewer.fixtures.Samples.failed;
import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static dev.spanwise.viewer.fixtures.Samples.traceId;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.viewer.fixtures.Client;
import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.ArrayValue;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
  @RegisterExtension final RunningViewer viewer = new RunningViewer();

  private void sendThreeTraces() {
    AnyValue tags =
        AnyValue.newBuilder()
            .setArrayValue(ArrayValue.newBuilder().addValues(attribute("", "red").getValue()))
            .build();
    viewer.send(
        request(
            "shop",
            Samples.with(
                span(1, 1, 0, "GET /users", 0, 100),
                "http.status",
                200,
                "tags",
                tags,
                "ratio",
                2.0),
            failed(span(2, 1, 0, "POST /pay", 60_000, 62_000), "card declined")));
    viewer.send(
        request(
            "db",
            Samples.with(span(2, 2, 1, "SELECT", 60_000, 60_005), "query", "a=1"),
            Samples.with(
                span(3, 1, 0, "vacuum", 120_000, 120_001), "note", "Größe 東京都 line\\nbreak")));
    viewer.setClock(150_000);
  }

  @Test
  void eachFilterFindsItsTraces() {
    sendThreeTraces();
    """
    | 3 2 1
    sort=slowest | 2 1 3
    limit=2 | 3 2
    service=db | 3 2
    service=d |
    name=SELECT | 2
    service=shop&name=SELECT | 2
    status=error | 2
    status=ok | 3 1
    minDuration=100ms | 2 1
    minDuration=0.2 S | 2
    maxDuration=100 | 3 1
    from=2m | 3 2
    from=2026-03-01T12:00:30Z&to=2026-03-01T11:01:30-01:00 | 2
    attr=http.status=200 | 1
    attr=http.status=20 |
    attr=http.status | 1
    attr=tags=red&attr=ratio=2 | 1
    attr=query=a=1 | 2
    attr=service.name=db | 3 2
    q=USER | 1
    q=declined select | 2
    q=declined vacuum |
    q=TimeoutException | 2
    q=größe | 3
    q=東京 | 3
    q=break | 3
    q="users" OR NOT * |
    q=00000000000000000000000000000002 | 2
    """
        .lines()
        .forEach(
            line -> {
              String[] parts = line.split("\\|", -1);
              String query =
                  Client.encode(parts[0].strip()).replace("%3D", "=").replace("%26", "&");
              assertThat(
                      viewer.find(query).stream()
                          .map(String::valueOf)
                          .collect(Collectors.joining(" ")))
                  .as(line)
                  .isEqualTo(parts[1].strip());
            });
  }

  @Test
  void manyMatchesComeInTheSameOrderAsFew() {
    viewer.send(
        request(
            "shop",
            IntStream.rangeClosed(1, 9000)
                .mapToObj(
                    t ->
                        span(t, 1, 0, t % 2 == 0 ? "even" : "odd", t, 10_000)
                            .addAttributes(attribute("user", "user" + t)))
                .toList()));
    assertThat(viewer.find("name=odd&limit=3")).containsExactly(8999, 8997, 8995);
    assertThat(viewer.find("name=even&limit=3&sort=slowest")).containsExactly(2, 4, 6);
    assertThat(viewer.find("q=user7&limit=5000")).hasSize(1111);
    assertThat(viewer.find("q=user77&limit=5000")).hasSize(111);
    assertThat(viewer.api("/traces?limit=3").get("more").asBoolean()).isTrue();
  }

  @Test
  void aBadQueryIsNamed() {
    Map.of(
            "/traces?minDuration=fast", "minDuration must be a duration",
            "/traces?from=yesterday", "from must be a time",
            "/traces?status=bad", "status must be one of",
            "/traces?limit=0", "limit must be a whole number",
            "/traces?servce=shop", "unknown parameter \"servce\"",
            "/traces?q=***", "q must hold a letter",
            "/traces?q=%ff", "the query is not percent-encoded",
            "/traces/abc", "a trace id has 32 hex digits")
        .forEach(
            (path, reason) -> {
              var response = viewer.get("/api" + path);
              assertThat(response.statusCode()).as(path).isEqualTo(400);
              assertThat(Client.message(response)).startsWith(reason);
            });
    assertThat(viewer.get("/api/traces/" + traceId(9)).statusCode()).isEqualTo(404);
  }

  @Test
  void offersTheNamesOfAService() {
    sendThreeTraces();
    assertThat(viewer.api("/names?service=db").toString())
        .isEqualTo("{\"services\":[\"db\",\"shop\"],\"names\":[\"SELECT\",\"vacuum\"]}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5e-7", "0.000001", "100000000000000000000", "1e+21", "0", "-0", "NaN"})
  void findsADoubleAsThePageWritesIt(String shown) {
    viewer.send(
        request("shop", Samples.with(span(1, 1, 0, "a", 0, 1), "cost", Double.valueOf(shown))));
    assertThat(viewer.find("attr=" + Client.encode("cost=" + shown))).containsExactly(1);
  }

  @Test
  void findsTheFirstAndTheLastTermsOfALargeTrace() {
    viewer.send(
        request(
            "shop",
            IntStream.rangeClosed(1, 30_000)
                .mapToObj(id -> Samples.with(span(1, id, 0, "s", 0, 1), "item", "item" + id))
                .toList()));
    assertThat(viewer.find("attr=item=item1&attr=item=item30000&q=item29999&service=shop"))
        .containsExactly(1);
  }

  @Test
  void findsTextAnywhereInASpanWithoutRepeatingALongKeyForEachElement() {
    ArrayValue.Builder many = ArrayValue.newBuilder();
    IntStream.range(0, 50_000).forEach(i -> many.addValues(attribute("", i).getValue()));
    viewer.send(
        request(
            "shop",
            Samples.with(
                span(1, 1, 0, "a", 0, 1),
                "first" + ".".repeat(1 << 20) + "last",
                AnyValue.newBuilder().setArrayValue(many).build()),
            span(1, 2, 1, "b", 0, 1)
                .addLinks(Span.Link.newBuilder().addAttributes(attribute("why", "retry")))));
    Map.of("FIRST", "[1]", "last=49999", "[1]", "why=ret", "[2]", "sho", "[1, 2]", "none", "[]")
        .forEach(
            (text, spans) ->
                assertThat(
                        viewer
                            .api("/traces/" + traceId(1) + "/matches?q=" + Client.encode(text))
                            .get("spanIds")
                            .valueStream()
                            .map(id -> Integer.parseInt(id.asString()))
                            .toList())
                    .as(text)
                    .hasToString(spans));
  }
}
