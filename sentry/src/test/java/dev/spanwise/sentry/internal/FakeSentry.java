package dev.spanwise.sentry.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.spanwise.testing.LoopbackServer;
import io.sentry.EnvelopeReader;
import io.sentry.JsonSerializer;
import io.sentry.SentryEnvelope;
import io.sentry.SentryEnvelopeItem;
import java.io.ByteArrayInputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Sentry's ingest endpoint on loopback. The real SDK's reader takes each envelope apart, and
 * whatever Sentry would discard in silence is a violation.
 */
final class FakeSentry implements AutoCloseable {
  static final String KEY = "0123456789abcdef0123456789abcdef";
  static final JsonSerializer SDK_JSON = new JsonSerializer(new io.sentry.SentryOptions());
  static final JsonMapper JSON =
      JsonMapper.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  record Request(
      String path,
      Headers headers,
      String text,
      SentryEnvelope parsed,
      JsonNode header,
      JsonNode itemHeader,
      JsonNode payload) {
    String type() {
      return itemHeader.get("type").asString();
    }

    List<JsonNode> spans() {
      return List.copyOf(payload.path("items").values());
    }

    Map<String, String> trace() {
      Map<String, String> trace = new HashMap<>();
      header.get("trace").forEachEntry((key, value) -> trace.put(key, value.stringValue()));
      return trace;
    }
  }

  interface Answer {
    /** Returns the status, or 0 to hang up. */
    int to(Request request, HttpExchange exchange) throws Exception;
  }

  final List<Request> requests = new CopyOnWriteArrayList<>();
  final List<Throwable> violations = new CopyOnWriteArrayList<>();
  volatile Answer answer = (request, exchange) -> 200;
  private final LoopbackServer server;

  FakeSentry(int port) {
    server = LoopbackServer.concurrent(LoopbackServer.bind(port), this::takeEnvelope);
  }

  static String dsn(int port) {
    return "http://" + KEY + "@127.0.0.1:" + port + "/42";
  }

  int port() {
    return server.port();
  }

  String url() {
    return server.url();
  }

  List<Request> ofType(String type) {
    return requests.stream().filter(request -> request.type().equals(type)).toList();
  }

  List<JsonNode> spans() {
    return ofType("span").stream().flatMap(request -> request.spans().stream()).toList();
  }

  List<String> names() {
    return spans().stream().map(span -> span.get("name").asString()).toList();
  }

  JsonNode span(String name) {
    return spans().get(names().indexOf(name));
  }

  Request envelopeOf(String name) {
    JsonNode span = span(name);
    return requests.stream()
        .filter(request -> request.spans().contains(span))
        .findAny()
        .orElseThrow();
  }

  List<JsonNode> events() {
    return ofType("event").stream().map(Request::payload).toList();
  }

  /** Returns the sums of the client reports, by keys such as {@code span/sample_rate}. */
  Map<String, Long> reported() {
    Map<String, Long> sums = new HashMap<>();
    for (Request report : ofType("client_report")) {
      for (JsonNode row : report.payload().get("discarded_events")) {
        String key = row.get("category").asString() + "/" + row.get("reason").asString();
        sums.merge(key, row.get("quantity").longValue(), Long::sum);
      }
    }
    return sums;
  }

  private int takeEnvelope(HttpExchange exchange) throws Exception {
    byte[] body = new GZIPInputStream(exchange.getRequestBody()).readAllBytes();
    Request request;
    try {
      request = read(exchange, body);
    } catch (Exception | AssertionError violation) {
      violations.add(violation);
      return 400;
    }
    requests.add(request);
    return answer.to(request, exchange);
  }

  private static Request read(HttpExchange exchange, byte[] body) throws Exception {
    SentryEnvelope parsed = new EnvelopeReader(SDK_JSON).read(new ByteArrayInputStream(body));
    assertThat(parsed.getItems()).hasSize(1);
    SentryEnvelopeItem item = parsed.getItems().iterator().next();
    String text = UTF_8.newDecoder().decode(java.nio.ByteBuffer.wrap(body)).toString();
    String[] lines = text.split("\n", -1);
    assertThat(lines).hasSize(3);
    Request request =
        new Request(
            exchange.getRequestURI().toString(),
            exchange.getRequestHeaders(),
            text,
            parsed,
            JSON.readTree(lines[0]),
            JSON.readTree(lines[1]),
            JSON.readTree(item.getData()));
    assertThat(parsed.getHeader().getSentAt()).isNotNull();
    assertWellFormed(request.header());
    assertWellFormed(request.payload());
    if (request.header().has("trace")) {
      checkSamplingContext(request.trace());
    }
    switch (request.type()) {
      case "span" -> checkSpans(request, body.length);
      case "event" -> assertThat(item.getData().length).isLessThan(1 << 20);
      default -> assertThat(item.getClientReport(SDK_JSON).getDiscardedEvents()).isNotEmpty();
    }
    return request;
  }

  private static void checkSamplingContext(Map<String, String> trace) {
    assertThat(JSON.readTree(trace.get("sample_rate")).doubleValue()).isBetween(0.0, 1.0);
    assertThat(trace).doesNotContainKey("user");
    assertThat(trace.containsKey("transaction") && trace.containsKey("segment_name")).isFalse();
  }

  private static void checkSpans(Request request, int bytes) {
    assertThat(bytes).isLessThan(5_000_000);
    assertThat(request.trace()).containsKeys("trace_id", "public_key", "sample_rate");
    assertThat(request.parsed().getHeader().getTraceContext().getTraceId().toString())
        .isEqualTo(request.trace().get("trace_id"));
    assertThat(request.spans().size())
        .isBetween(1, 1000)
        .isEqualTo(request.itemHeader().get("item_count").intValue());
    Set<String> ids = new HashSet<>();
    for (JsonNode span : request.spans()) {
      assertThat(span.get("trace_id").stringValue()).isEqualTo(request.trace().get("trace_id"));
      assertThat(ids.add(span.get("span_id").stringValue())).isTrue();
      assertThat(span.get("status").stringValue()).isIn("ok", "error");
      assertThat(span.get("end_timestamp").doubleValue())
          .isGreaterThanOrEqualTo(span.get("start_timestamp").doubleValue());
      assertThat(JSON.writeValueAsBytes(span).length).isLessThanOrEqualTo(1_000_000);
      span.get("attributes").forEach(FakeSentry::checkType);
    }
  }

  private static void checkType(JsonNode attribute) {
    JsonNode value = attribute.get("value");
    boolean fits =
        switch (attribute.get("type").stringValue()) {
          case "string" -> value.isString();
          case "boolean" -> value.isBoolean();
          case "integer" -> value.isIntegralNumber();
          case "double" -> value.isNumber();
          case "array" ->
              value.isArray()
                  && value.valueStream().noneMatch(item -> item.isContainer() || item.isNull())
                  && value.valueStream().map(JsonNode::getNodeType).distinct().count() <= 1;
          default -> false;
        };
    if (!fits) {
      throw new AssertionError("Not of its type: " + attribute);
    }
  }

  /** Sentry's parser, unlike Jackson, refuses half a surrogate pair. */
  private static void assertWellFormed(JsonNode node) {
    for (String text : node.isString() ? List.of(node.stringValue()) : node.propertyNames()) {
      if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
        throw new AssertionError("Half a surrogate pair");
      }
    }
    node.forEach(FakeSentry::assertWellFormed);
  }

  @Override
  public void close() {
    server.close();
  }
}
