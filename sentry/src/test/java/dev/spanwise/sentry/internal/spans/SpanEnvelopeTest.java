package dev.spanwise.sentry.internal.spans;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.internal.support.Version;
import dev.spanwise.sentry.fixtures.FakeSentry;
import dev.spanwise.sentry.fixtures.FakeSentry.Request;
import dev.spanwise.sentry.fixtures.WithSentry;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class SpanEnvelopeTest extends WithSentry {
  @Test
  void aCheckoutAndItsUnrelatedSpanAreTwoEnvelopes() {
    start("SENTRY_RELEASE=shop@1.0.0", "SENTRY_ENVIRONMENT=test", "SENTRY_TRACES_SAMPLE_RATE=1");
    Span checkout =
        Spans.startSpan(SpanOptions.named("on-checkout-click").attribute("user.id", "123"));
    Span validation = Spans.startSpan("validate-shopping-cart");
    Span order = Spans.startSpan(SpanOptions.named("process-order").parentSpan(checkout));
    Spans.startSpan(SpanOptions.named("log-order").noParent()).end();
    validation.setAttribute("valid-form-data", true).end();
    order.setStatus(StatusCode.ERROR).setAttribute("order-processed", "error").end();
    checkout.end();
    assertThat(spanwise.flush()).isTrue();

    assertThat(sentry.requests).hasSize(2);
    Request envelope = sentry.envelopeOf("on-checkout-click");
    assertThat(envelope.spans())
        .extracting(
            span ->
                span.get("name").asString()
                    + " "
                    + span.get("status").asString()
                    + " "
                    + span.get("is_segment"))
        .containsExactly(
            "validate-shopping-cart ok false",
            "process-order error false",
            "on-checkout-click ok true");
    assertThat(envelope.itemHeader().get("content_type").asString())
        .isEqualTo("application/vnd.sentry.items.span.v2+json");
    assertThat(envelope.payload().get("version").intValue()).isEqualTo(2);
    Map<String, String> trace = envelope.trace();
    assertThat(trace.remove("sample_rand")).matches("0\\.\\d{6}");
    assertThat(trace)
        .containsOnly(
            entry("trace_id", checkout.getSpanContext().getTraceId()),
            entry("public_key", FakeSentry.KEY),
            entry("release", "shop@1.0.0"),
            entry("environment", "test"),
            entry("transaction", "on-checkout-click"),
            entry("sampled", "true"),
            entry("sample_rate", "1"));
    String segmentId = checkout.getSpanContext().getSpanId();
    for (JsonNode span : envelope.spans()) {
      boolean top = span.get("is_segment").booleanValue();
      assertThat(span.path("parent_span_id").asString("none")).isEqualTo(top ? "none" : segmentId);
      assertThat(attribute(span, "sentry.segment.id")).isEqualTo(segmentId);
      assertThat(attribute(span, "sentry.segment.name")).isEqualTo("on-checkout-click");
      assertThat(attribute(span, "sentry.segment.name.source")).isEqualTo(top ? "custom" : null);
      assertThat(attribute(span, "user.id")).isEqualTo(top ? "123" : null);
      assertThat(attribute(span, "sentry.origin")).isEqualTo("manual");
      assertThat(attribute(span, "sentry.trace_lifecycle")).isEqualTo("stream");
      assertThat(attribute(span, "sentry.release")).isEqualTo("shop@1.0.0");
      assertThat(attribute(span, "sentry.environment")).isEqualTo("test");
      assertThat(attribute(span, "sentry.sdk.name")).isEqualTo("spanwise.java");
      assertThat(attribute(span, "sentry.sdk.version")).isEqualTo(Version.CURRENT);
    }
    assertThat(sentry.envelopeOf("log-order").trace()).containsEntry("transaction", "log-order");
    assertThat(sentry.span("log-order").get("is_segment").booleanValue()).isTrue();
    assertThat(spanwise.stats().exported()).isEqualTo(4);
  }

  @Test
  void aContinuedTraceKeepsTheCallersContextAndItsOwnRelease() {
    start("SENTRY_RELEASE=shop@1.0.0", "SENTRY_ENVIRONMENT=test", "SENTRY_ORG_ID=1");
    String baggage =
        "other=1,sentry-trace_id="
            + TRACE
            + ",sentry-public_key="
            + CALLERS_KEY
            + ",sentry-org_id=1,sentry-release=web%402.0.0,sentry-environment=staging"
            + ",sentry-transaction=GET%20%2Fcart,sentry-sampled=true,sentry-sample_rate=0.25"
            + ",sentry-sample_rand=0.123456";
    Context caller =
        extract(Map.of("sentry-trace", TRACE + "-" + PARENT + "-1", "baggage", baggage));
    Span request =
        Spans.startSpan(
            SpanOptions.named("POST /checkout")
                .kind(SpanKind.SERVER)
                .parentContext(caller)
                .attributes(Map.of("http.request.method", "POST", "http.route", "/checkout")));
    Span charge = Spans.startSpan("charge-card");
    charge.setAttributes(
        Map.of(
            "amount",
            12.5,
            "items",
            3,
            "gift",
            false,
            "skus",
            List.of("a", "b"),
            "sizes",
            List.of(1, 2)));
    charge.addLink(
        SpanContext.create(
            "627a2885119dcc8184fae7eef09438cb",
            "6c71fc6b09b8b716",
            TraceFlags.getSampled(),
            TraceState.getDefault()),
        Attributes.builder().put("sentry.link.type", "previous_trace").build());
    Map<String, String> outgoing = inject();
    charge.addEvent("retry").recordException(new IllegalStateException("card declined"));
    charge.setStatus(StatusCode.ERROR, "card declined").end();
    request.setAttribute("http.response.status_code", 500).setStatus(StatusCode.ERROR).end();
    spanwise.flush();

    String chargeId = charge.getSpanContext().getSpanId();
    assertThat(outgoing)
        .containsOnly(
            entry("sentry-trace", TRACE + "-" + chargeId + "-1"),
            entry("traceparent", "00-" + TRACE + "-" + chargeId + "-01"),
            entry("baggage", baggage));
    assertThat(sentry.requests).extracting(Request::type).containsExactly("event", "span");
    for (Request envelope : sentry.requests) {
      assertThat(envelope.header().get("trace"))
          .isEqualTo(
              json(
                  "{'trace_id':'"
                      + TRACE
                      + "','public_key':'"
                      + CALLERS_KEY
                      + "','org_id':'1',"
                      + "'release':'web@2.0.0','environment':'staging','transaction':'GET /cart',"
                      + "'sampled':'true','sample_rate':'0.25','sample_rand':'0.123456'}"));
    }
    assertThat(sentry.events().get(0).at("/contexts/trace/span_id").asString()).isEqualTo(chargeId);
    JsonNode segment = sentry.span("POST /checkout");
    assertThat(segment.get("is_segment").booleanValue()).isTrue();
    assertThat(segment.get("parent_span_id").asString()).isEqualTo(PARENT);
    assertThat(attribute(segment, "sentry.op")).isEqualTo("http.server");
    assertThat(attribute(segment, "sentry.kind")).isEqualTo("server");
    assertThat(attribute(segment, "sentry.segment.name.source")).isEqualTo("route");
    assertThat(attribute(segment, "sentry.release")).isEqualTo("shop@1.0.0");
    JsonNode child = sentry.span("charge-card");
    assertThat(attribute(child, "sentry.status.message")).isEqualTo("card declined");
    assertTyped(child, "amount", "double", "12.5");
    assertTyped(child, "items", "integer", "3");
    assertTyped(child, "gift", "boolean", "false");
    assertTyped(child, "skus", "array", "['a','b']");
    assertTyped(child, "sizes", "array", "[1,2]");
    assertThat(child.get("links"))
        .isEqualTo(
            json(
                "[{'trace_id':'627a2885119dcc8184fae7eef09438cb','span_id':'6c71fc6b09b8b716','sampled':true,"
                    + "'attributes':{'sentry.link.type':{'type':'string','value':'previous_trace'}}}]"));
  }

  private static void assertTyped(JsonNode span, String key, String type, String value) {
    assertThat(span.get("attributes").get(key))
        .isEqualTo(json("{'type':'" + type + "','value':" + value + "}"));
  }

  @Test
  void valuesThatSentryHasNoTypeForGoAsText() {
    start();
    Span span = Spans.startSpan("odd \"name\"\n\uD83D");
    span.setAttribute("nan", Double.NaN).setAttribute("infinite", Double.NEGATIVE_INFINITY);
    span.setAttribute("map", Map.of("a", List.of(1, Double.NaN)));
    span.setAttribute("mixed", List.of(1, "a")).setAttribute("nested", List.of(List.of(1)));
    span.setAttribute("gap", Arrays.asList("a", null))
        .setAttribute("nans", List.of(1.5, Double.NaN));
    span.setAttribute("bytes", new byte[] {1, 2, 3}).setAttribute("none", List.of());
    span.setAttribute("half\uDE00", "😀\uDE00\0").setAttribute("long", Long.MIN_VALUE);
    span.addLink(SpanContext.getInvalid(), Attributes.builder().put("a", 1).build());
    span.end();
    spanwise.flush();

    JsonNode sent = sentry.span("odd \"name\"\n�");
    assertThat(
            Stream.of("nan", "infinite", "map", "mixed", "nested", "gap", "nans", "bytes", "half�")
                .map(key -> attribute(sent, key)))
        .containsExactly(
            "NaN",
            "-Infinity",
            "{\"a\":[1,\"NaN\"]}",
            "[1,\"a\"]",
            "[[1]]",
            "[\"a\",null]",
            "[1.5,\"NaN\"]",
            "AQID",
            "😀�\0");
    assertTyped(sent, "none", "array", "[]");
    assertTyped(sent, "long", "integer", "-9223372036854775808");
    assertThat(sent.get("links")).isEmpty();
  }

  @Test
  void timesAreSecondsWithMicrosecondsAndNeverRunBackwards() {
    start();
    Instant start = Instant.ofEpochSecond(1_797_832_561, 1_002_999);
    Spans.startSpan(SpanOptions.named("timed").startTime(start)).end(start.plusMillis(1500));
    Spans.startSpan(SpanOptions.named("backwards").startTime(start)).end(start.minusSeconds(1));
    spanwise.flush();

    assertThat(sentry.envelopeOf("timed").text())
        .contains("\"start_timestamp\":1797832561.001002,\"end_timestamp\":1797832562.501002");
    assertThat(sentry.envelopeOf("backwards").text())
        .contains("\"end_timestamp\":1797832561.001002");
  }

  @Test
  void anEnvelopeHoldsAtMostAThousandSpans() {
    start("OTEL_BSP_MAX_EXPORT_BATCH_SIZE=5000");
    Spans.runInSpan("import", root -> IntStream.range(0, 1200).forEach(i -> trace("row")));
    spanwise.flush();

    assertThat(sentry.requests)
        .extracting(request -> request.spans().size())
        .containsExactly(1000, 201);
  }

  @Test
  void largeSpansAreCutAndSpreadOverEnvelopes() {
    start("SPANWISE_QUEUE_SIZE=64MB");
    // Six bytes each in JSON, so that one batch is more than one envelope.
    String escaped = "\1".repeat(160_000);
    Spans.runInSpan(
        "root",
        root -> {
          for (int i = 0; i < 6; i++) {
            Spans.startSpan("fits").setAttribute("text", escaped).end();
          }
          Spans.startSpan("huge")
              .setAttribute("text", escaped.repeat(2))
              .setAttribute("id", 7)
              .end();
        });
    spanwise.flush();

    assertThat(sentry.requests).hasSize(2);
    assertThat(sentry.spans()).hasSize(8);
    assertThat(attribute(sentry.span("fits"), "text")).isEqualTo(escaped);
    assertThat(attribute(sentry.span("huge"), "text")).hasSizeGreaterThan(50_000).endsWith("[cut]");
    assertThat(attribute(sentry.span("huge"), "id")).isEqualTo("7");
    assertThat(spanwise.stats().trimmed().values().stream().mapToLong(n -> n).sum()).isEqualTo(1);
  }

  @Test
  void childrenNameTheirSegmentAsItIsWhenTheyAreSent() {
    start();
    Span root = Spans.startSpan("GET");
    trace("early");
    root.setName("GET /users/{id}");
    spanwise.flush();
    root.setName("later").end();
    spanwise.flush();

    assertThat(attribute(sentry.span("early"), "sentry.segment.name")).isEqualTo("GET /users/{id}");
    assertThat(sentry.requests)
        .extracting(request -> request.trace().get("transaction"))
        .containsExactly("GET /users/{id}", "GET /users/{id}");
  }

  @Test
  void aRawUrlIsNoTransactionName() {
    start();
    Spans.startSpan(SpanOptions.named("GET /users/7").attribute("http.request.method", "GET"))
        .end();
    spanwise.flush();

    assertThat(sentry.requests.get(0).trace()).doesNotContainKey("transaction");
    assertThat(attribute(sentry.spans().get(0), "sentry.segment.name.source")).isEqualTo("url");
  }

  @Test
  void aSpanMayNameItsOperationButNotItsSegment() {
    start();
    Map<String, String> own =
        Map.of(
            "sentry.op",
            "cache.get",
            "db.system",
            "redis",
            "sentry.segment.id",
            "x",
            "sentry.environment",
            "y");
    Span span = Spans.startSpan(SpanOptions.named("get").attributes(own));
    span.end();
    spanwise.flush();

    JsonNode sent = sentry.span("get");
    assertThat(attribute(sent, "sentry.op")).isEqualTo("cache.get");
    assertThat(attribute(sent, "sentry.segment.id")).isEqualTo(span.getSpanContext().getSpanId());
    assertThat(attribute(sent, "sentry.environment")).isEqualTo("production");
  }

  @ParameterizedTest
  @CsvSource({
    "CLIENT, http.request.method=GET, http.client, auto.http.spanwise",
    "SERVER, http.method=GET, http.server, auto.http.spanwise",
    "CLIENT, db.system.name=postgresql db.query.text=SELECT, db.query, auto.db.spanwise",
    "CLIENT, db.system=h2 db.statement=SELECT, db.query, auto.db.spanwise",
    "CLIENT, db.system=h2, db, auto.db.spanwise",
    "CLIENT, db.system.name=redis, db.redis, auto.db.spanwise",
    "CLIENT, db.system.name=elasticsearch http.request.method=GET, db, auto.db.spanwise",
    "INTERNAL, gen_ai.operation.name=plan, function, auto.function.spanwise",
    "CLIENT, gen_ai.operation.name=image gen_ai.request.model=m, gen_ai.image, auto.ai.spanwise",
    "CLIENT, gen_ai.operation.name=chat http.request.method=POST, gen_ai.chat, auto.ai.spanwise",
    "PRODUCER, messaging.system=kafka, queue.publish, auto.queue.spanwise",
    "CONSUMER, messaging.system=kafka, queue.process, auto.queue.spanwise",
    "CONSUMER, messaging.system=kafka messaging.operation=receive, queue.receive, auto.queue.spanwise",
    "SERVER, rpc.system=grpc, grpc, auto.grpc.spanwise",
    "INTERNAL, github.event_type=push, , manual",
  })
  void theConventionsGiveTheOperation(SpanKind kind, String attributes, String op, String origin) {
    start();
    Spans.startSpan(
            SpanOptions.named("work").kind(kind).attributes(members(attributes.replace(' ', ','))))
        .end();
    spanwise.flush();

    assertThat(attribute(sentry.span("work"), "sentry.op")).isEqualTo(op);
    assertThat(attribute(sentry.span("work"), "sentry.origin")).isEqualTo(origin);
  }

  @Test
  void noSecretLeavesInAnEnvelopeOrAHeader() {
    spanwise = builder().redactPattern(Pattern.compile("hunter\\d")).start();
    Map<String, String> outgoing = new HashMap<>();
    failing(
        SpanOptions.named("login hunter1")
            .attribute("password", "swordfish")
            .attribute("user.id", "hunter2"),
        () -> {
          outgoing.putAll(inject());
          Exception cause =
              new IOException("jdbc:postgresql://bob:swordfish@db/shop refused hunter3");
          Spans.runInSpan("child", span -> raise(new IllegalStateException("hunter4", cause)));
        });
    serve(
        "served",
        Map.of(
            "sentry-trace", TRACE + "-" + PARENT + "-1", "baggage", "sentry-transaction=hunter5"));
    spanwise.flush();

    assertThat(sentry.requests).hasSize(3);
    assertThat(sentry.requests)
        .allSatisfy(
            request ->
                assertThat(request.text())
                    .contains("[REDACTED]")
                    .doesNotContain("hunter", "swordfish"));
    assertThat(outgoing.get("baggage")).contains("sentry-transaction=login%20%5BREDACTED%5D");
  }

  @Test
  void theNameOfALargeSegmentIsRedactedBeforeItIsCut() {
    start();
    Span root = Spans.startSpan("https://" + "hunter2".repeat(200) + "@git.test");
    root.setAttribute("large", "x".repeat(20_000));
    Span child = Spans.startSpan("late");
    root.end();
    child.end();
    spanwise.flush();

    assertThat(sentry.requests).isNotEmpty();
    assertThat(sentry.requests)
        .allSatisfy(
            request -> assertThat(request.text()).contains("@git.test").doesNotContain("hunter2"));
  }
}
