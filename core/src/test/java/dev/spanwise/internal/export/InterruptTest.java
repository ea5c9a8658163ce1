package dev.spanwise.internal.export;

import static dev.spanwise.Builders.sendingTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.Spanwise;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.WithReceiver;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.sdk.common.CompletableResultCode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class InterruptTest extends WithReceiver {
  private static List<Thread> ourThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("spanwise-"))
        .filter(thread -> !thread.getName().equals("spanwise-exit"))
        .toList();
  }

  private static void interruptAllAndAwaitTheirSleep() {
    List<Thread> threads = ourThreads();
    threads.forEach(Thread::interrupt);
    await().until(() -> threads.stream().noneMatch(Thread::isInterrupted));
    assertThat(threads).allMatch(Thread::isAlive);
  }

  @Test
  void idleThreadsClearAnInterruptAndGoOn() {
    try (Spanwise spanwise = sendingTo(receiver).setting("SPANWISE_LIVE", "true").build()) {
      makeSpans(spanwise, 1);
      assertThat(spanwise.flush()).isTrue();
      assertThat(ourThreads())
          .map(Thread::getName)
          .contains("spanwise-dispatch", "spanwise-export", "spanwise-live", "spanwise-watchdog");
      interruptAllAndAwaitTheirSleep();

      Span open = spanwise.getTracer("t").spanBuilder("open").startSpan();
      await().until(() -> receiver.requests.size() > 1);
      open.end();
      await().until(() -> spanwise.stats().exported() == 2);
    }
    assertThat(warnings.lines).isEmpty();
  }

  @Test
  void anInterruptCostsNeitherARetryNorAnExportInProgress() {
    AtomicInteger status = new AtomicInteger(503);
    receiver.answer = (request, exchange) -> status.get();
    CompletableResultCode exporting = new CompletableResultCode();
    try (Spanwise spanwise =
        sendingTo(receiver).addSpanExporter(Exporters.of(spans -> exporting)).build()) {
      makeSpans(spanwise, 3);
      assertThat(spanwise.flush(Duration.ZERO)).isFalse();
      await().until(() -> !receiver.requests.isEmpty());
      interruptAllAndAwaitTheirSleep();
      status.set(200);
      exporting.succeed();
      assertThat(spanwise.flush()).isTrue();
      assertThat(spanwise.stats().exported()).isEqualTo(6);
    }
  }
}
