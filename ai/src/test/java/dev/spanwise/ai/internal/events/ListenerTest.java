package dev.spanwise.ai.internal.events;

import static dev.spanwise.ai.SpanType.GENERIC;
import static dev.spanwise.ai.TracingEventType.SPAN_ENDED;
import static dev.spanwise.ai.TracingEventType.SPAN_STARTED;
import static dev.spanwise.ai.TracingEventType.SPAN_UPDATED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.ai.Subscription;
import dev.spanwise.ai.TracingEvent;
import dev.spanwise.ai.TracingEventType;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.ai.fixtures.Traced;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ListenerTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final String LARGE = "x".repeat(60_000);

  @RegisterExtension final Traced traced = new Traced();

  private final Semaphore gate = new Semaphore(0);
  private final Map<TracingEventType, Long> heard = new ConcurrentHashMap<>();

  private Subscription stuckListener() {
    return TypedSpans.addListener(
        event -> {
          gate.acquireUninterruptibly();
          gate.release();
          heard.merge(event.getType(), 1L, Long::sum);
        });
  }

  @Test
  void aStuckListenerLosesUpdatesButNoStartOrEnd() {
    try (Subscription stuck = stuckListener()) {
      for (int i = 0; i < 20; i++) {
        var span = TypedSpans.startSpan(GENERIC.named("op").input(LARGE));
        for (int update = 0; update < 20; update++) {
          span.update(change -> change.output("more"));
        }
        span.end();
      }
      assertThat(stuck.flush(Duration.ofMillis(1))).isFalse();
      gate.release();
      assertThat(stuck.flush(PATIENCE)).isTrue();

      assertThat(heard).containsEntry(SPAN_STARTED, 20L).containsEntry(SPAN_ENDED, 20L);
      assertThat(stuck.dropped()).containsOnlyKeys(SPAN_UPDATED);
      assertThat(heard.get(SPAN_UPDATED) + stuck.dropped().get(SPAN_UPDATED)).isEqualTo(400);
    }
  }

  @Test
  void furtherBehindItLosesWholeSpansAndStillHearsTheEndsItIsOwed() {
    try (Subscription stuck = stuckListener()) {
      var early = TypedSpans.startSpan(GENERIC.named("early").inactive().input(LARGE));
      for (int i = 0; i < 200; i++) {
        TypedSpans.startSpan(GENERIC.named("op").input(LARGE)).end();
      }
      early.end();
      gate.release();
      assertThat(stuck.flush(PATIENCE)).isTrue();

      assertThat(heard.get(SPAN_ENDED)).isEqualTo(heard.get(SPAN_STARTED)).isLessThan(100);
      assertThat(heard.get(SPAN_ENDED) + stuck.dropped().get(SPAN_ENDED)).isEqualTo(201);
    }
  }

  @Test
  void aListenerRunsOffTheCallersThreadAndMayThrow() {
    List<Thread> threads = new CopyOnWriteArrayList<>();
    Subscription failing =
        TypedSpans.addListener(
            event -> {
              threads.add(Thread.currentThread());
              Thread.currentThread().interrupt();
              throw new NoClassDefFoundError("a broken listener");
            });
    TypedSpans.startSpan(GENERIC.named("heard")).end();
    failing.close();
    TypedSpans.startSpan(GENERIC.named("unheard")).end();

    await().until(() -> !threads.get(0).isAlive());
    assertThat(threads).hasSize(2).doesNotContain(Thread.currentThread());
    assertThat(traced.events()).hasSize(4);
  }

  @Test
  void racingThreadsGiveOneEndWhichIsLastAndLoseNoUpdateBeforeIt() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    for (int round = 0; round < 200; round++) {
      var span = TypedSpans.startSpan(GENERIC.named("op").inactive());
      CyclicBarrier start = new CyclicBarrier(4);
      pool.invokeAll(
          IntStream.range(0, 4)
              .<java.util.concurrent.Callable<Void>>mapToObj(
                  thread ->
                      () -> {
                        start.await();
                        span.update(update -> update.metadata("t" + thread, 1));
                        span.end();
                        return null;
                      })
              .toList());
    }
    pool.shutdown();

    Map<String, List<TracingEvent>> bySpan =
        traced.events().stream()
            .collect(
                java.util.stream.Collectors.groupingBy(event -> event.getExportedSpan().getId()));
    assertThat(bySpan.values())
        .hasSize(200)
        .allSatisfy(
            events -> {
              int last = events.size() - 1;
              for (int i = 0; i <= last; i++) {
                assertThat(events.get(i).getType())
                    .isEqualTo(i == 0 ? SPAN_STARTED : i == last ? SPAN_ENDED : SPAN_UPDATED);
                assertThat(events.get(i).getExportedSpan().getMetadata())
                    .hasSize(Math.min(i, last - 1));
              }
            });
  }
}
