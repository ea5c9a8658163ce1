package dev.spanwise.sentry.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.sentry.fixtures.FakeSentry;
import dev.spanwise.sentry.fixtures.FakeSentry.Request;
import dev.spanwise.sentry.fixtures.WithSentry;
import dev.spanwise.testing.LoopbackServer;
import java.io.IOException;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryTest extends WithSentry {
  private void answerOnce(int status, String header, String value) {
    sentry.answer =
        (request, exchange) -> {
          sentry.answer = (next, unused) -> 200;
          exchange.getResponseHeaders().add(header, value);
          return status;
        };
  }

  private void sendTrace(String name) {
    trace(name);
    spanwise.flush();
  }

  private long dropped(String reason) {
    return spanwise.stats().dropped().getOrDefault(reason, 0L);
  }

  @ParameterizedTest
  @CsvSource({"2:span:project, true", "2::organization, true", "2:attachment:project, false"})
  void aLimitOnA200StopsSpansForItsTimeAndSparesOtlp(String limit, boolean stops) throws Exception {
    startWithOtlp();
    answerOnce(200, "X-Sentry-Rate-Limits", limit);
    sendTrace("before");
    trace("during");
    spanwise.flush();
    trace("during, but queued until after");
    Thread.sleep(stops ? 2000 : 0);
    sendTrace("after");

    assertThat(sentry.names()).hasSize(stops ? 2 : 4).startsWith("before").endsWith("after");
    assertThat(dropped("rate_limited")).isEqualTo(stops ? 2 : 0);
    assertThat(sentry.reported())
        .isEqualTo(stops ? Map.of("span/ratelimit_backoff", 2L) : Map.of());
    assertThat(otlp.spans()).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({"60:span, event client_report", "60:error, span client_report", "60:, ''"})
  void eachCategoryHasItsOwnLimit(String limit, String stillSent) {
    start();
    answerOnce(200, "X-Sentry-Rate-Limits", limit);
    sendTrace("first");
    failing("second", new IllegalStateException());
    spanwise.flush();

    assertThat(String.join(" ", sentry.requests.stream().skip(1).map(Request::type).toList()))
        .isEqualTo(stillSent);
  }

  @Test
  void a429IsNeitherRetriedNorReported() {
    start();
    answerOnce(429, "Retry-After", "0");
    sendTrace("refused");
    sendTrace("next");

    assertThat(sentry.names()).containsExactly("refused", "next");
    assertThat(dropped("rate_limited")).isEqualTo(1);
    assertThat(sentry.reported()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"400, refused", "403, refused", "413, too_large", "500, refused", "503, refused"})
  void noOtherAnswerIsRetriedAndEachIsReported(int status, String reason) {
    start();
    answerOnce(status, "Retry-After", "60");
    Spans.runInSpan("root", root -> trace("child"));

    assertThat(spanwise.flush()).isFalse();
    assertThat(sentry.requests).extracting(Request::type).containsExactly("span", "client_report");
    assertThat(sentry.reported()).containsOnly(entry("span/send_error", 2L));
    assertThat(dropped(reason)).isEqualTo(2);
    assertThat(warnings.lines)
        .singleElement()
        .asString()
        .contains("/api/42/envelope/ answered " + status);
  }

  @Test
  void aSignInPageIsNoReceiptForSpansOrErrors() {
    start();
    sentry.answer =
        (request, exchange) -> {
          if (!request.path().startsWith("/login")) {
            exchange.getResponseHeaders().add("Location", "/login?next=1");
            return 302;
          }
          exchange.getResponseHeaders().add("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("<h1>Sign in</h1>".getBytes(UTF_8));
          return 200;
        };
    failing("job", new IllegalStateException());

    assertThat(spanwise.flush()).isFalse();
    assertThat(dropped("refused")).isEqualTo(1);
    assertThat(warnings.lines)
        .hasSize(2)
        .allMatch(line -> line.contains(sentry.url() + "/login, which answered 200 with a page"))
        .anyMatch(line -> line.startsWith("Error events were not delivered (1 so far)"));
  }

  @Test
  void a408OnAKeptConnectionLosesNothing() {
    start();
    sendTrace("first");
    answerOnce(408, "Connection", "close");
    trace("second");

    assertThat(spanwise.flush()).isTrue();
    assertThat(spanwise.stats().exported()).isEqualTo(2);
  }

  @Test
  void anErrorOfTheJvmWhileSendingLosesNothing() {
    ProxySelector before = ProxySelector.getDefault();
    Queue<Error> faults =
        new ArrayDeque<>(List.of(new OutOfMemoryError(), new StackOverflowError()));
    ProxySelector.setDefault(
        new ProxySelector() {
          @Override
          public synchronized List<Proxy> select(URI url) {
            if (!faults.isEmpty()) {
              throw faults.remove();
            }
            return List.of(Proxy.NO_PROXY);
          }

          @Override
          public void connectFailed(URI url, SocketAddress address, IOException cause) {}
        });
    try {
      startWithOtlp();
      failing("job", new IllegalStateException());
      assertThat(spanwise.flush()).isTrue();
    } finally {
      ProxySelector.setDefault(before);
    }

    assertThat(faults).isEmpty();
    assertThat(sentry.requests).extracting(Request::type).containsExactly("event", "span");
    assertThat(otlp.spans()).hasSize(1);
    assertThat(warnings.lines).isEmpty();
  }

  @Test
  void strayInterruptsDuringRequestsAndPausesLoseNothing() {
    startWithOtlp();
    sentry.answer =
        (request, exchange) -> {
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().startsWith("spanwise-"))
              .forEach(Thread::interrupt);
          return sentry.requests.get(0).equals(request) ? 0 : 200;
        };
    IntStream.range(0, 6).forEach(i -> failing("job", new IllegalStateException()));

    assertThat(spanwise.flush()).isTrue();
    assertThat(sentry.requests).hasSize(13); // one is hung up on, and sent again after a pause
    assertThat(otlp.spans()).hasSize(6);
    assertThat(warnings.lines).isEmpty();
  }

  @Test
  void waitingErrorsAreBoundedInBytesAndEachLostOneIsCounted() {
    start("SPANWISE_QUEUE_SIZE=2MB", "SENTRY_TRACES_SAMPLE_RATE=0");
    for (int size : new int[] {3_000_000, 100_000, 100_000, 100_000, 100_000, 100_000, 100_000}) {
      SpanOptions job = SpanOptions.named("job").attribute("rows", "x".repeat(size));
      failing(job, () -> raise(new IllegalStateException()));
    }
    spanwise.flush();

    assertThat(sentry.events()).hasSize(4);
    assertThat(sentry.reported()).containsEntry("error/queue_overflow", 3L);
    assertThat(warnings.lines).singleElement().asString().contains("not delivered (3 so far)");
  }

  @Test
  void anErrorThatComesAfterClosingIsLogged() {
    start();
    failing(
        SpanOptions.named("job"),
        () -> {
          spanwise.close();
          raise(new IllegalStateException());
        });

    assertThat(warnings.lines)
        .contains("Error events were not delivered (1 so far): Spanwise was closed.");
  }

  @Test
  void clientReportsCanBeTurnedOff() {
    start("SENTRY_SEND_CLIENT_REPORTS=false", "SENTRY_TRACES_SAMPLE_RATE=0");
    sendTrace("unsampled");

    assertThat(sentry.requests).isEmpty();
  }

  @Test
  void aBrokenRequestGetsOneMoreTryAndItsLossIsReportedLater() {
    start();
    sentry.answer = (request, exchange) -> 0;
    sendTrace("lost");
    sentry.answer = (request, exchange) -> 200;
    sendTrace("next");

    assertThat(sentry.names()).containsExactly("lost", "lost", "next");
    assertThat(sentry.requests.get(0).header().get("sent_at"))
        .isNotEqualTo(sentry.requests.get(1).header().get("sent_at"));
    assertThat(dropped("unreachable")).isEqualTo(1);
    assertThat(sentry.reported()).containsOnly(entry("span/network_error", 1L));
  }

  @Test
  void aShortOutageLosesNothing() throws IOException {
    int port = LoopbackServer.freePort();
    start("SENTRY_DSN=" + FakeSentry.dsn(port));
    failing("job", new IllegalStateException());
    assertThat(spanwise.flush(Duration.ofMillis(100))).isFalse();

    try (FakeSentry back = new FakeSentry(port)) {
      assertThat(spanwise.flush()).isTrue();
      assertThat(back.requests).extracting(Request::type).containsExactly("event", "span");
    }
  }

  @Test
  void closingDoesNotWaitForASentryThatIsNotThere() throws IOException {
    start(
        "SENTRY_DSN=" + FakeSentry.dsn(LoopbackServer.freePort()),
        "OTEL_EXPORTER_OTLP_TIMEOUT=20s");
    IntStream.range(0, 2000).forEach(i -> trace("request"));
    failing("job", new IllegalStateException());
    spanwise.close();

    // Spans that the time-out had cut off would count as shutdown.
    assertThat(dropped("unreachable")).isEqualTo(2001);
    assertThat(warnings.lines)
        .satisfiesExactlyInAnyOrder(
            line -> assertThat(line).startsWith("Error events were not delivered (1 so far)"),
            line ->
                assertThat(line).startsWith("2001 spans were not delivered").contains("Sentry at"));
  }

  @Test
  void closingGivesUpOnASentryThatNeverAnswers() {
    start("OTEL_EXPORTER_OTLP_TIMEOUT=20s");
    sentry.answer =
        (request, exchange) -> {
          new CountDownLatch(1).await();
          return 200;
        };
    IntStream.range(0, 5).forEach(i -> trace("request"));
    spanwise.close();

    assertThat(sentry.requests).hasSize(1);
    assertThat(dropped("unreachable")).isEqualTo(5);
  }

  @Test
  void aStalledDestinationDelaysNoOther() {
    startWithOtlp("OTEL_BSP_SCHEDULE_DELAY=10ms");
    CountDownLatch gate = new CountDownLatch(1);
    sentry.answer =
        (request, exchange) -> {
          gate.await();
          return 200;
        };
    for (int sent = 1; sent <= 2; sent++) {
      trace("while Sentry stalls");
      await()
          .pollInterval(Duration.ofMillis(5))
          .until(() -> otlp.spans().size(), org.hamcrest.Matchers.is(sent));
    }
    CountDownLatch otlpGate = new CountDownLatch(1);
    otlp.answer =
        (request, exchange) -> {
          otlpGate.await();
          return 200;
        };
    gate.countDown();
    for (String name : List.of("while OTLP stalls", "and still")) {
      trace(name);
      await().pollInterval(Duration.ofMillis(5)).until(() -> sentry.names().contains(name));
    }
    otlpGate.countDown();
  }

  @Test
  void manyTracesGoOverSeveralConnectionsAtOnceAndLeaveNoThread() {
    start();
    CountDownLatch together = new CountDownLatch(Lanes.MAX);
    sentry.answer =
        (request, exchange) -> {
          together.countDown();
          return together.await(5, SECONDS) ? 200 : 500;
        };
    IntStream.range(0, 100).forEach(i -> Spans.runInSpan("request", span -> trace("child")));
    spanwise.close();

    assertThat(spanwise.stats().exported()).isEqualTo(200);
    assertThat(sentry.requests).hasSize(100);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("spanwise-"));
  }

  @Test
  void whatTheQueueTurnedAwayIsReported() {
    start("OTEL_BSP_MAX_QUEUE_SIZE=10");
    Spans.runInSpan("root", root -> IntStream.range(0, 499).forEach(i -> trace("child")));
    spanwise.flush();

    assertThat(dropped("queue_full")).isPositive().isEqualTo(500 - sentry.spans().size());
    assertThat(sentry.reported()).containsOnly(entry("span/queue_overflow", dropped("queue_full")));
  }

  @Test
  void tailSamplingKeepsAFailedTraceWithItsErrorAndReportsTheRest() {
    start("SPANWISE_TAIL_RATIO=0", "SPANWISE_TAIL_SLOW=1h");
    Spans.runInSpan("ordinary", root -> trace("child"));
    failing(
        SpanOptions.named("failed"),
        () -> Spans.runInSpan("cause", span -> raise(new IllegalStateException())));
    spanwise.flush();
    spanwise.flush();

    assertThat(sentry.names()).containsExactly("cause", "failed");
    assertThat(sentry.events()).hasSize(1);
    assertThat(sentry.reported()).containsOnly(entry("span/sample_rate", 2L));
  }
}
