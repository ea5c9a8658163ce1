package dev.spanwise.internal.otlp;

import static dev.spanwise.Builders.sendingTo;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.Spanwise;
import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.TraceStats;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.LoopbackServer;
import dev.spanwise.testing.Receiver;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.proto.collector.trace.v1.ExportTracePartialSuccess;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceResponse;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtlpDeliveryTest extends WithReceiver {

  @Test
  void postsProtobufWithHeadersOverOneConnection() {
    Set<Integer> clientPorts = ConcurrentHashMap.newKeySet();
    receiver.answer =
        (request, exchange) -> {
          clientPorts.add(exchange.getRemoteAddress().getPort());
          return 200;
        };
    TraceStats stats =
        send(
            sendingTo(receiver)
                .setting("OTEL_EXPORTER_OTLP_COMPRESSION", "GZIP")
                .setting("OTEL_EXPORTER_OTLP_HEADERS", " x-auth=sentry key=a+b/c== , x-b=1%2C2,"),
            1500);

    assertThat(receiver.names()).hasSize(1500).doesNotHaveDuplicates();
    assertThat(stats.exported()).isEqualTo(1500);
    assertThat(clientPorts).hasSize(1);
    assertThat(receiver.requests).allSatisfy(r -> assertThat(r.spans().size()).isBetween(1, 512));
    Receiver.Request first = receiver.requests.get(0);
    assertThat(first.target()).hasPath("/v1/traces");
    assertThat(first.headers())
        .containsEntry("Content-type", List.of("application/x-protobuf"))
        .containsEntry("Content-encoding", List.of("gzip"))
        .containsEntry("X-auth", List.of("sentry key=a+b/c=="))
        .containsEntry("X-b", List.of("1,2"));
    assertThat(first.headers().getFirst("User-Agent")).startsWith("Spanwise-OTLP-Exporter-Java/");
    assertThat(warnings.lines).isEmpty();
    assertThat(engineThreads()).isEmpty();
  }

  @Test
  void sendsNoRequestWithoutSpans() {
    send(sendingTo(receiver), 0);
    assertThat(receiver.requests).isEmpty();
  }

  @Test
  void sendsAfterTheScheduleDelayWithoutAFlush() {
    try (Spanwise spanwise = sendingTo(receiver).setting("otel.bsp.schedule.delay", "20").build()) {
      makeSpans(spanwise, 1);
      await().until(() -> receiver.spans().size() == 1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 502, 503, 504, 0})
  void retriesAPassingFault(int status) {
    receiver.answer = (request, exchange) -> receiver.requests.size() == 1 ? status : 200;
    assertThat(send(sendingTo(receiver), 3).exported()).isEqualTo(3);
    assertThat(receiver.requests).hasSize(2);
    assertThat(receiver.spans()).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 401, 404, 408, 500, 501})
  void neverRetriesAnotherStatus(int status) {
    receiver.answer = (request, exchange) -> status;
    assertThat(send(sendingTo(receiver), 3).dropped()).containsEntry("refused", 3L);
    assertThat(receiver.requests).hasSize(1);
    assertThat(warnings.lines).singleElement().asString().contains("3 spans", "answered " + status);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "EEEE, dd-MMM-yy HH:mm:ss 'GMT'"})
  void waitsAsRetryAfterSays(String form) {
    receiver.answer =
        (request, exchange) -> {
          String value =
              DateTimeFormatter.ofPattern(form, Locale.US)
                  .format(Instant.now().plusSeconds(2).atZone(ZoneOffset.UTC));
          exchange.getResponseHeaders().set("Retry-After", value);
          return receiver.requests.size() == 1 ? 503 : 200;
        };
    send(sendingTo(receiver), 1);
    assertThat(receiver.requests.get(1).at() - receiver.requests.get(0).at())
        .isGreaterThan(MILLISECONDS.toNanos(900));
    assertThat(receiver.spans()).hasSize(1);
  }

  @Test
  void closingDoesNotWaitForARetryThatWouldComeTooLate() {
    receiver.answer =
        (request, exchange) -> {
          exchange.getResponseHeaders().set("Retry-After", "200");
          return 429;
        };
    SpanwiseBuilder patient =
        sendingTo(receiver)
            .setting("OTEL_EXPORTER_OTLP_TIMEOUT", "100s")
            .setting("OTEL_BSP_EXPORT_TIMEOUT", "100s");
    assertThat(send(patient, 2000).dropped()).containsEntry("rate_limited", 2000L);
    assertThat(receiver.requests).hasSize(1);
  }

  @Test
  void countsAPartialSuccessAndDoesNotRetryIt() {
    receiver.answer =
        (request, exchange) -> {
          exchange.sendResponseHeaders(200, 0); // chunked
          ExportTraceServiceResponse.newBuilder()
              .setPartialSuccess(
                  ExportTracePartialSuccess.newBuilder()
                      .setRejectedSpans(2)
                      .setErrorMessage("too old\n\u001b[2J"))
              .build()
              .writeTo(exchange.getResponseBody());
          return 200;
        };
    TraceStats stats = send(sendingTo(receiver), 5);
    assertThat(stats.exported()).isEqualTo(3);
    assertThat(stats.dropped()).containsEntry("refused", 2L);
    assertThat(receiver.requests).hasSize(1);
    assertThat(warnings.lines).singleElement().asString().endsWith("too old\\n\\u001b[2J");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAnswerPastFourMegabytesIsAFinalFailure(boolean zipped) {
    receiver.answer =
        (request, exchange) -> {
          exchange.getResponseHeaders().set("Content-Encoding", zipped ? "gzip" : "identity");
          exchange.sendResponseHeaders(200, 0);
          OutputStream plain = exchange.getResponseBody();
          try (OutputStream out = zipped ? new GZIPOutputStream(plain) : plain) {
            out.write(new byte[5 << 20]);
          }
          return 200;
        };
    assertThat(dropped(send(sendingTo(receiver), 1))).isEqualTo(1);
    assertThat(receiver.requests).hasSize(1);
    assertThat(warnings.lines).singleElement().asString().contains("larger than 4 MB");
  }

  @Test
  void followsARedirectButKeepsCredentialsFromAnotherOrigin() {
    try (Receiver other = new Receiver()) {
      other.acceptAnyPath();
      receiver.answer =
          (request, exchange) -> {
            exchange.getResponseHeaders().set("Location", other.url() + "/moved");
            return 307;
          };
      send(sendingTo(receiver).setting("OTEL_EXPORTER_OTLP_HEADERS", "api-key=k"), 1);
      assertThat(receiver.requests.get(0).headers()).containsKey("Api-key");
      assertThat(other.spans()).hasSize(1);
      assertThat(other.requests.get(0).headers()).doesNotContainKey("Api-key");
    }
  }

  @Test
  void aRefusedBatchIsSplitAndItsHugeSpanTrimmed() {
    receiver.answer = (request, exchange) -> request.size() > 1 << 20 ? 413 : 200;
    Spanwise spanwise = sendingTo(receiver).build();
    makeSpans(spanwise, 250);
    Tracer tracer = spanwise.getTracer("test");
    tracer
        .spanBuilder("huge")
        .setAttribute("a", "x".repeat(3 << 20))
        .setAttribute("b", "kept")
        .startSpan()
        .end();
    tracer.spanBuilder("large").setAttribute("a", "x".repeat(600_000)).startSpan().end();
    tracer.spanBuilder("large too").setAttribute("a", "x".repeat(600_000)).startSpan().end();
    makeSpans(spanwise, 250);
    spanwise.close();

    assertThat(receiver.spans()).hasSize(503).doesNotHaveDuplicates();
    Map<String, String> huge = Receiver.strings(receiver.span("huge").getAttributesList());
    assertThat(huge.get("a")).hasSizeLessThan(40_000).endsWith("x[cut]");
    assertThat(huge).containsEntry("b", "kept");
    assertThat(Receiver.strings(receiver.span("large").getAttributesList()).get("a"))
        .hasSize(600_000);
    assertThat(spanwise.stats().trimmed()).containsEntry("too_large", 1L);
    assertThat(warnings.lines).singleElement().asString().contains("too large");
  }

  @Test
  void splittingStopsAtOneSpan() {
    receiver.answer = (request, exchange) -> 413;
    assertThat(send(sendingTo(receiver), 4).dropped()).containsEntry("too_large", 4L);
    assertThat(receiver.requests).hasSize(7);
  }

  @Test
  void aLateReceiverThatHangsUpOnceGetsEverySpanOnce() throws Exception {
    int port = LoopbackServer.freePort();
    try (Spanwise spanwise =
        sendingTo("http://127.0.0.1:" + port).setting("OTEL_BSP_SCHEDULE_DELAY", "10").build()) {
      makeSpans(spanwise, 20);
      assertThat(spanwise.flush(Duration.ofSeconds(2))).isFalse();
      try (ServerSocket rude = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        rude.accept().close();
      }
      try (Receiver late = new Receiver(port)) {
        assertThat(spanwise.flush(Duration.ofSeconds(20))).isTrue();
        assertThat(late.names()).hasSize(20).doesNotHaveDuplicates();
      }
    }
  }

  @Test
  void attemptsBackOff() {
    receiver.answer = (request, exchange) -> receiver.requests.size() < 4 ? 503 : 200;
    send(sendingTo(receiver), 1);
    assertThat(receiver.requests.get(3).at() - receiver.requests.get(2).at())
        .isGreaterThan(MILLISECONDS.toNanos(600));
  }

  @Test
  void aTricklingAnswerIsBrokenOffAtTheTimeOutAndRetried() {
    receiver.answer =
        (request, exchange) -> {
          if (receiver.requests.size() == 1) {
            exchange.sendResponseHeaders(200, 100_000);
            while (true) {
              exchange.getResponseBody().write(0);
              exchange.getResponseBody().flush();
              Thread.sleep(20);
            }
          }
          return 200;
        };
    try (Spanwise spanwise =
        sendingTo(receiver).setting("OTEL_EXPORTER_OTLP_TIMEOUT", "1s").build()) {
      makeSpans(spanwise, 1);
      assertThat(spanwise.flush(Duration.ofSeconds(20))).isTrue();
      assertThat(receiver.spans()).hasSize(1);
    }
  }

  @Test
  void aReceiverThatNeverReadsCannotHoldUpClosing() throws IOException {
    try (ServerSocket deaf = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      Spanwise spanwise =
          sendingTo("http://127.0.0.1:" + deaf.getLocalPort())
              .setting("OTEL_EXPORTER_OTLP_TIMEOUT", "300")
              .build();
      for (int i = 0; i < 4; i++) {
        spanwise
            .getTracer("t")
            .spanBuilder("s")
            .setAttribute("a", "\u20ac".repeat(3 << 20))
            .startSpan()
            .end();
      }
      spanwise.close();
      assertThat(dropped(spanwise.stats())).isEqualTo(4);
      assertThat(spanwise.stats().queued()).isZero();
      assertThat(engineThreads()).isEmpty();
    }
  }

  @Test
  void aCountLimitDropsAndCountsWithoutBlocking() {
    CountDownLatch held = new CountDownLatch(1);
    receiver.answer = (request, exchange) -> held.await(50, SECONDS) ? 200 : 500;
    Spanwise spanwise = sendingTo(receiver).setting("OTEL_BSP_MAX_QUEUE_SIZE", "64").build();
    makeSpans(spanwise, 10_000);
    assertThat(spanwise.flush(Duration.ofMillis(200))).isFalse();
    held.countDown();
    spanwise.close();

    assertThat(receiver.spans().size()).isBetween(64, 128);
    assertThat(receiver.spans().size() + spanwise.stats().dropped().get("queue_full"))
        .isEqualTo(10_000);
    assertThat(warnings.lines).hasSizeBetween(1, 3);
    assertThat(warnings.lines.get(0)).contains("is full", "OTEL_BSP_MAX_QUEUE_SIZE");
  }

  @Test
  void aBurstOfFiftyThousandIsDeliveredWhole() {
    CountDownLatch held = new CountDownLatch(1);
    receiver.answer = (request, exchange) -> held.await(50, SECONDS) ? 200 : 500;
    try (Spanwise spanwise = sendingTo(receiver).build()) {
      makeSpans(spanwise, 50_000);
      held.countDown();
      assertThat(spanwise.flush(Duration.ofSeconds(50))).isTrue();
    }
    assertThat(receiver.spans()).hasSize(50_000);
  }

  @Test
  void cutTextStaysValidAndAFailingExporterHarmsNothing() {
    List<String> exported = new CopyOnWriteArrayList<>();
    AtomicBoolean failed = new AtomicBoolean();
    SpanExporter flaky =
        Exporters.of(
            spans -> {
              if (!failed.getAndSet(true)) {
                throw new NoClassDefFoundError("gone");
              }
              spans.forEach(span -> exported.add(span.getName()));
              return CompletableResultCode.ofSuccess();
            });
    try (Spanwise spanwise =
        sendingTo(receiver)
            .setting("OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT", "5")
            .addSpanExporter(flaky)
            .build()) {
      Tracer tracer = spanwise.getTracer("test");
      makeSpans(spanwise, 98);
      tracer.spanBuilder("emoji").setAttribute("a", "abcd\ud83d\ude00x").startSpan().end();
      tracer.spanBuilder("half \ud83d").startSpan().end();
      assertThat(spanwise.flush()).isFalse();
      assertThat(receiver.names()).hasSize(100).contains("half ?");
      assertThat(Receiver.strings(receiver.span("emoji").getAttributesList()))
          .containsEntry("a", "abcd");

      tracer.spanBuilder("next").startSpan().end();
      assertThat(spanwise.flush()).isTrue();
      assertThat(exported).containsExactly("next");
      assertThat(receiver.names()).endsWith("next");
      assertThat(spanwise.stats().dropped()).containsEntry("exporter_failed", 100L);
      assertThat(spanwise.stats().trimmed()).containsEntry("limit", 1L);
    }
  }

  @Test
  void aStuckExporterDelaysNoOtherDestination() {
    Spanwise spanwise =
        sendingTo(receiver)
            .setting("OTEL_BSP_SCHEDULE_DELAY", "10")
            .setting("OTEL_EXPORTER_OTLP_TIMEOUT", "1s")
            .addSpanExporter(Exporters.of(spans -> new CompletableResultCode()))
            .build();
    makeSpans(spanwise, 2000);
    await().until(() -> spanwise.stats().exported() == 2000);
    spanwise.close();
    assertThat(dropped(spanwise.stats())).isEqualTo(2000);
    assertThat(engineThreads()).isEmpty();
  }

  @Test
  void anInterruptedThreadStillFlushesOnClose() {
    Thread.currentThread().interrupt();
    send(sendingTo(receiver), 3);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(receiver.spans()).hasSize(3);
  }
}
