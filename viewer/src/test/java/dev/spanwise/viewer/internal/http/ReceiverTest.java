package dev.spanwise.viewer.internal.http;

import static dev.spanwise.viewer.fixtures.Samples.request;
import static dev.spanwise.viewer.fixtures.Samples.span;
import static dev.spanwise.viewer.fixtures.Samples.traceId;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.spanwise.viewer.fixtures.Client;
import dev.spanwise.viewer.fixtures.RunningViewer;
import dev.spanwise.viewer.fixtures.Samples;
import dev.spanwise.viewer.internal.formats.OtlpJsonReader;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Resources;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceResponse;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.ArrayValue;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ReceiverTest {
  private static final String EVERY_FIELD =
      new String(Resources.require("every-field.json"), UTF_8);

  @RegisterExtension final RunningViewer viewer = new RunningViewer();

  @ParameterizedTest
  @ValueSource(strings = {"none", "gzip"})
  void takesSpansFromTheStockSdk(String compression) {
    OtlpHttpSpanExporter exporter =
        OtlpHttpSpanExporter.builder()
            .setEndpoint(viewer.url + "/v1/traces")
            .setCompression(compression)
            .build();
    String id;
    try (SdkTracerProvider sdk =
        SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(exporter))
            .build()) {
      var sent = sdk.get("shop").spanBuilder("checkout").setSpanKind(SpanKind.SERVER).startSpan();
      sent.setAttribute("cart.items", 3).end();
      id = sent.getSpanContext().getTraceId();
      assertThat(sdk.forceFlush().join(30, TimeUnit.SECONDS).isSuccess()).isTrue();
    }
    JsonNode stored = viewer.api("/traces/" + id).at("/resourceSpans/0/scopeSpans/0/spans/0");
    assertThat(stored.get("name").asString()).isEqualTo("checkout");
    assertThat(stored.get("kind").asInt()).isEqualTo(2);
    assertThat(stored.at("/attributes/0/value/intValue").asString()).isEqualTo("3");
  }

  @Test
  void givesBackEveryFieldThatCameAsJson() throws IOException {
    var response =
        viewer.call(
            "POST",
            "/v1/traces",
            Samples.gzip(EVERY_FIELD.getBytes(UTF_8)),
            "Content-Type",
            "Application/JSON; charset=utf-8",
            "Content-Encoding",
            "gzip");
    assertThat(new String(response.body(), UTF_8)).isEqualTo("{}");
    assertThat(response.headers().firstValue("Content-Type")).contains(Exchange.JSON);
    assertThat(viewer.api("/traces/" + traceId(0xAB).toUpperCase(Locale.ROOT)))
        .isEqualTo(Client.MAPPER.readTree(EVERY_FIELD));
  }

  @Test
  void givesBackEveryFieldThatCameAsProtobuf() {
    viewer.send(
        OtlpJsonReader.readRequest(
            new ByteArrayInputStream(EVERY_FIELD.getBytes(UTF_8)), viewer.budget.lease()));
    assertThat(viewer.api("/traces/" + traceId(0xAB)))
        .isEqualTo(Client.MAPPER.readTree(EVERY_FIELD));
  }

  @Test
  void theOutlineKeepsNamesAndIdsExact() {
    String name = "a \"\\ \0 \n 😀".repeat(2000);
    viewer.send(request("shop", span(1, -1, Long.MIN_VALUE, name, 0, 2)));
    JsonNode outline = viewer.api("/traces/" + traceId(1) + "/outline");
    assertThat(outline.at("/rows/0").valueStream().map(JsonNode::asString))
        .startsWith("ffffffffffffffff", "8000000000000000", name, "1", "0", "2000000", "0");
    assertThat(outline.at("/services/1").asString()).isEqualTo("shop");
  }

  @Test
  void readsTheOtherSpellingsOfJson() {
    viewer.postJson(
        """
        {"future": [{"x": 1}], "resource_spans": [{"resource": null, "scopeSpans": [{"spans": [{
          "traceId": "000000000000000000000000000000AB", "spanId": "00000000000000CD", "parentSpanId": "",
          "kind": "SPAN_KIND_CLIENT", "startTimeUnixNano": 1772366400000000001, "endTimeUnixNano": 1.8e18,
          "flags": "257", "attributes": [{"key": "n", "value": {"intValue": 9007199254740993}}]}]}]}]}
        """);
    assertThat(viewer.spans(0xAB))
        .containsExactly(
            Client.MAPPER.readTree(
                """
                {"traceId": "000000000000000000000000000000ab", "spanId": "00000000000000cd", "kind": 3,
                 "startTimeUnixNano": "1772366400000000001", "endTimeUnixNano": "1800000000000000000",
                 "flags": 257, "attributes": [{"key": "n", "value": {"intValue": "9007199254740993"}}]}
                """));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "traceId": "W47/95gDgQPSabYzgT/GDA=="  | traceId must be pairs of hex digits
          "name": 7                              | name must be a string, but is 7
          "startTimeUnixNano": "-1"              | startTimeUnixNano must be a whole number of 64 bits, not negative
          "startTimeUnixNano": 1.5               | startTimeUnixNano must be a whole number
          "startTimeUnixNano": 1e999999999       | startTimeUnixNano must be a whole number
          "flags": 4294967296                    | flags must be a whole number of 32 bits
          "events": {}                           | events must be an array, but is an object
          "events": [null]                       | events must be an object, but is null
          "name" "x"                             | not valid JSON
          """)
  void namesWhatIsWrongWithJson(String field, String reason) {
    var response =
        viewer.postJson("{\"resourceSpans\":[{\"scopeSpans\":[{\"spans\":[{" + field + "}]}]}]}");
    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(Client.message(response)).startsWith("line 1: " + reason);
  }

  @ParameterizedTest
  @CsvSource({
    "1e+21, doubleValue, 1.0E21",
    "10000000000000000000, doubleValue, 1.0E19",
    "9223372036854775807, intValue, 9223372036854775807"
  })
  void takesAWholeNumberPast64BitsAsADouble(String sent, String type, String stored) {
    String template =
        Samples.json(request("shop", Samples.with(span(1, 1, 0, "a", 0, 1), "n", 777)));
    viewer.postJson(template.replace("\"777\"", sent));
    assertThat(viewer.spans(1).get(0).at("/attributes/0/value/" + type).asString())
        .isEqualTo(stored);
  }

  @Test
  void acceptsARequestWithoutSpans() {
    viewer.send(ExportTraceServiceRequest.getDefaultInstance());
    assertThat(Client.json(viewer.postJson("{}")).toString()).isEqualTo("{}");
  }

  @Test
  void keepsTheValidSpansAndCountsTheOthers() throws IOException {
    var mixed =
        request(
            "shop",
            span(1, 1, 0, "good", 0, 1),
            span(0, 2, 0, "zero trace", 0, 1),
            span(1, 3, 0, "short id", 0, 1).setSpanId(ByteString.fromHex("01")));
    var partial =
        ExportTraceServiceResponse.parseFrom(viewer.post("/v1/traces", mixed).body())
            .getPartialSuccess();
    assertThat(partial.getRejectedSpans()).isEqualTo(2);
    assertThat(partial.getErrorMessage()).contains("\"zero trace\" needs a traceId");
    assertThat(
            Client.json(viewer.postJson(Samples.json(mixed)))
                .at("/partialSuccess/rejectedSpans")
                .stringValue())
        .isEqualTo("2");
    assertThat(viewer.spans(1)).hasSize(1);
  }

  @Test
  void refusesBrokenProtobufWithAProtobufStatus() throws IOException {
    byte[] whole = request("shop", span(1, 1, 0, "a", 0, 1)).toByteArray();
    var response =
        viewer.call(
            "POST",
            "/v1/traces",
            Arrays.copyOf(whole, whole.length - 3),
            "Content-Type",
            Exchange.PROTOBUF);
    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(response.headers().firstValue("Content-Type")).contains(Exchange.PROTOBUF);
    assertThat(
            UnknownFieldSet.parseFrom(response.body())
                .getField(2)
                .getLengthDelimitedList()
                .get(0)
                .toStringUtf8())
        .startsWith("the body is not OTLP protobuf");
  }

  @ParameterizedTest
  @CsvSource({
    "POST, /v1/metrics, application/json, identity, 404",
    "PUT, /v1/traces, application/json, identity, 405",
    "POST, /, application/json, identity, 405",
    "POST, /v1/traces, text/plain, identity, 415",
    "POST, /v1/traces, application/json, br, 415",
    "POST, /v1/traces, application/json, gzip, 400"
  })
  void answersMisuseAsHttpSays(
      String method, String path, String type, String encoding, int status) {
    var response =
        viewer.call(
            method, path, "{}".getBytes(UTF_8), "Content-Type", type, "Content-Encoding", encoding);
    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(Client.message(response)).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {Exchange.JSON, Exchange.PROTOBUF})
  void measuresABodyAfterDecompression(String type) throws IOException {
    byte[] member = Samples.gzip(" ".repeat(1 << 20).getBytes(UTF_8));
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (int i = 0; i < 65; i++) {
      body.write(member);
    }
    var response =
        viewer.call(
            "POST",
            "/v1/traces",
            body.toByteArray(),
            "Content-Type",
            type,
            "Content-Encoding",
            "gzip");
    assertThat(response.statusCode()).isEqualTo(413);
    assertThat(new String(response.body(), UTF_8)).contains("64 MiB");
  }

  @Test
  void holdsNestingToOneLimitInBothEncodings() {
    viewer.send(nested(1, 125));
    assertThat(viewer.postJson(Samples.json(nested(2, 125))).statusCode()).isEqualTo(200);
    assertThat(viewer.spans(2).get(0).get("attributes"))
        .isEqualTo(viewer.spans(1).get(0).get("attributes"));

    for (var response :
        List.of(
            viewer.post("/v1/traces", nested(3, 126)),
            viewer.postJson(Samples.json(nested(3, 126))))) {
      assertThat(response.statusCode()).isEqualTo(400);
      assertThat(new String(response.body(), UTF_8)).contains("256 levels");
    }
    assertThat(Client.message(viewer.postJson("{\"unknown\":" + "[".repeat(100_000))))
        .contains("nesting");
  }

  private static ExportTraceServiceRequest nested(long trace, int arrays) {
    AnyValue value = AnyValue.newBuilder().setIntValue(1).build();
    for (int i = 0; i < arrays; i++) {
      value = AnyValue.newBuilder().setArrayValue(ArrayValue.newBuilder().addValues(value)).build();
    }
    return request("shop", Samples.with(span(trace, 1, 0, "deep", 0, 1), "deep", value));
  }

  @Test
  void refusesForGoodWhatWouldNeverFitInMemoryAndForNowWhatDoesNotYet() throws IOException {
    viewer.budget = new MemoryBudget(1 << 20);
    viewer.restart();
    var tinyOnTheWire = request("shop", Collections.nCopies(20_000, Span.newBuilder()));
    assertThat(viewer.post("/v1/traces", tinyOnTheWire).statusCode()).isEqualTo(413);
    assertThat(viewer.postJson(Samples.json(tinyOnTheWire)).statusCode()).isEqualTo(413);

    var repeated = request("s".repeat(50_000)).toBuilder();
    repeated
        .getResourceSpansBuilder(0)
        .addAllScopeSpans(Collections.nCopies(100, ScopeSpans.getDefaultInstance()));
    assertThat(viewer.post("/v1/traces", repeated.build()).statusCode()).isEqualTo(413);

    var small = request("shop", span(1, 1, 0, "a", 0, 1));
    try (MemoryBudget.Lease other = viewer.budget.lease()) {
      other.charge(1 << 20);
      var response = viewer.post("/v1/traces", small);
      assertThat(response.statusCode()).isEqualTo(503);
      assertThat(response.headers().firstValue("Retry-After")).contains("2");
    }
    viewer.send(small);
  }

  @ParameterizedTest
  @CsvSource({"/v1/traces, gzip", "/api/import, identity"})
  void readsOnPastAnyNumberOfEmptyGzipMembers(String path, String encoding) throws IOException {
    byte[] empty = Samples.gzip(new byte[0]);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    Collections.nCopies(100_000, empty).forEach(body::writeBytes);
    body.write(
        Samples.gzip(Samples.json(request("shop", span(1, 1, 0, "a", 0, 1))).getBytes(UTF_8)));
    var response =
        viewer.call(
            "POST",
            path,
            body.toByteArray(),
            "Content-Type",
            Exchange.JSON,
            "Content-Encoding",
            encoding);
    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(viewer.spans(1)).hasSize(1);
  }

  @Test
  void refusesAJsonKeyPastItsLimit() {
    assertThat(viewer.postJson("{\"" + "k".repeat(256) + "\": 1}").statusCode()).isEqualTo(200);
    assertThat(Client.message(viewer.postJson("{\"" + "k".repeat(257) + "\": 1}")))
        .contains("past a limit", "256");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/v1/traces", "/v1/live"})
  void countsTheSearchTermsAgainstTheMemory(String path) throws IOException {
    viewer.budget = new MemoryBudget(4 << 20);
    viewer.restart();
    Random random = new Random(1);
    Span.Builder span = span(1, 1, 0, "a", 0, 1);
    for (int attribute = 0; attribute < 20; attribute++) {
      StringBuilder humps = new StringBuilder();
      for (int i = 0; i < 32_000; i++) {
        humps.append(i % 64 == 0 ? ' ' : (char) ((i % 2 == 0 ? 'A' : 'a') + random.nextInt(26)));
      }
      Samples.with(span, "text" + attribute, humps.toString());
    }
    assertThat(viewer.post(path, request("shop", span)).statusCode()).isEqualTo(413);
    assertThat(viewer.find("")).isEmpty();
  }
}
