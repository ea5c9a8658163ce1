package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.WithExporter;
import dev.spanwise.fixtures.WithReceiver;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What a flush waits for, and where. Whatever is slow here waits for the test's permits. */
class FlushTest extends WithExporter {
  private static final Duration BRIEFLY = Duration.ofMillis(50);

  private final Semaphore permits = new Semaphore(0);
  private final Set<String> threads = ConcurrentHashMap.newKeySet();

  @AfterEach
  void letEverythingThrough() {
    permits.release(1_000_000);
  }

  private boolean takePermit() {
    threads.add(Thread.currentThread().getName());
    permits.acquireUninterruptibly();
    return true;
  }

  private void end(int spans) {
    WithReceiver.makeSpans(spanwise, spans);
  }

  private FutureTask<Boolean> flushElsewhere() {
    FutureTask<Boolean> flush = new FutureTask<>(() -> spanwise.flush(Duration.ofSeconds(40)));
    Thread thread = new Thread(flush);
    thread.start();
    await().until(() -> thread.getState() == Thread.State.TIMED_WAITING);
    return flush;
  }

  private void exportOnlyWithPermits() {
    builder.addSpanExporter(
        Exporters.of(
            spans -> {
              takePermit();
              return CompletableResultCode.ofSuccess();
            }));
  }

  @Test
  void laterSpansAndLaterRoundsDoNotHoldAFlushUp() throws Exception {
    exportOnlyWithPermits();
    start("OTEL_BSP_MAX_EXPORT_BATCH_SIZE", "1", "OTEL_BSP_SCHEDULE_DELAY", "1");
    end(30);
    FutureTask<Boolean> flush = flushElsewhere();
    end(100);
    assertThat(spanwise.flush(BRIEFLY)).isFalse();

    permits.release(29);
    await().until(() -> permits.availablePermits() == 0 && permits.hasQueuedThreads());
    assertThat(flush).isNotDone();
    permits.release();
    assertThat(flush.get(30, SECONDS)).isTrue();
  }

  @Test
  @Timeout(30)
  void aNegativeTimeOutDoesNotWait() {
    exportOnlyWithPermits();
    start();
    end(1);
    assertThat(spanwise.flush(Duration.ofSeconds(-1))).isFalse();
    assertThat(spanwise.flush(Duration.ofSeconds(Long.MIN_VALUE))).isFalse();
  }

  @Test
  void laterSpansThatFindTheQueueFullDoNotFailAFlush() throws Exception {
    exportOnlyWithPermits();
    start("OTEL_BSP_MAX_QUEUE_SIZE", "10");
    end(5);
    FutureTask<Boolean> flush = flushElsewhere();
    await().until(permits::hasQueuedThreads);
    end(100);
    await().until(() -> spanwise.stats().dropped().get("queue_full") > 0);
    permits.release(100);
    assertThat(flush.get(30, SECONDS)).isTrue();
  }

  @Test
  void rulesRunOnOurThreadAndOnlyThoseOfEarlierSpansAreWaitedFor() throws Exception {
    builder.keepTraceIf(span -> takePermit());
    start("SPANWISE_TAIL_RATIO", "0");
    end(3);
    assertThat(spanwise.flush(BRIEFLY)).isFalse();
    end(2);
    FutureTask<Boolean> flush = flushElsewhere();
    end(10);
    permits.release(5);
    assertThat(flush.get(30, SECONDS)).isTrue();
    assertThat(spanwise.stats().exported()).isEqualTo(5);
    permits.release(10);
    spanwise.close();
    assertThat(threads).containsExactly("spanwise-dispatch");
  }

  @Test
  void closingLeavesAStuckRuleBehindAndCountsItsSpansOnce() {
    builder.keepTraceIf(span -> takePermit());
    start("SPANWISE_TAIL_RATIO", "0", "OTEL_BSP_EXPORT_TIMEOUT", "50");
    end(700);
    spanwise.close();
    permits.release(700);
    await().until(() -> WithReceiver.engineThreads().isEmpty());
    assertThat(spanwise.stats().dropped()).containsEntry("shutdown", 700L);
    assertThat(spanwise.stats().exported() + WithReceiver.dropped(spanwise.stats())).isEqualTo(700);
    assertThat(warnings.lines).singleElement().asString().contains("700 shutdown");
  }

  @Test
  void aRuleOrExporterThatFlushesDoesNotWaitForItself() {
    CompletableFuture<Boolean> inRule = new CompletableFuture<>();
    CompletableFuture<Boolean> inExporter = new CompletableFuture<>();
    builder.keepTraceIf(span -> inRule.complete(spanwise.flush(Duration.ofHours(1))));
    builder.addSpanExporter(
        Exporters.of(
            spans -> {
              inExporter.complete(spanwise.flush(Duration.ofHours(1)));
              return CompletableResultCode.ofSuccess();
            }));
    start("SPANWISE_TAIL_RATIO", "0");
    Spans.startSpan("s").end();
    assertThat(names()).containsExactly("s");
    assertThat(inRule).isCompletedWithValue(false);
    assertThat(inExporter).isCompletedWithValue(false);
  }

  @Test
  void aProcessorThatBlocksKeepsNoFlushPastItsTimeAndTakesOneThread() {
    AtomicInteger calls = new AtomicInteger();
    builder.addSpanProcessor(
        new SpanProcessor() {
          @Override
          public CompletableResultCode forceFlush() {
            calls.incrementAndGet();
            takePermit();
            return CompletableResultCode.ofSuccess();
          }

          @Override
          public void onStart(Context parent, ReadWriteSpan span) {}

          @Override
          public void onEnd(ReadableSpan span) {}

          @Override
          public boolean isStartRequired() {
            return false;
          }

          @Override
          public boolean isEndRequired() {
            return false;
          }
        });
    start();
    end(1);
    for (int i = 0; i < 4; i++) {
      assertThat(spanwise.flush(BRIEFLY)).isFalse();
    }
    await().until(() -> spanwise.stats().exported() == 1 && calls.get() == 1);
    permits.release(2);
    assertThat(spanwise.flush()).isTrue();
    assertThat(calls).hasValue(2);
  }
}
