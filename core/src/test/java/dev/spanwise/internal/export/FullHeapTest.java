package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.TraceStats;
import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.fixtures.Exporters;
import dev.spanwise.fixtures.Programs;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.ChildJvm;
import io.opentelemetry.sdk.common.CompletableResultCode;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fills the heap while spans are at each stage of the pipeline, and then clears it. */
@Timeout(120)
class FullHeapTest extends WithReceiver {
  @ParameterizedTest
  @ValueSource(strings = {"-XX:+UseSerialGC", "-XX:+UseG1GC"})
  void exportResumesByItselfAndTheCountsAddUp(String collector) throws Exception {
    ChildJvm program = Programs.withOptions(collector + " -Xmx24m", Stages.class, receiver.url());
    assertThat(program.assertSuccess()).doesNotContain("NoClassDefFoundError");
    for (Stage stage : Stage.values()) {
      assertThat(receiver.names()).contains("after " + stage);
    }
  }

  enum Stage {
    /** First, so that it meets classes that nothing has needed yet. */
    WAITING_IN_THE_HAND_OFF,
    BEING_MADE_AND_ENDED,
    IN_A_RULE,
    HELD_BY_TAIL_SAMPLING,
    IN_THE_EXPORTER,
    OPEN_AND_LIVE
  }

  static final class Stages {
    private static final int SPANS = 1500;
    private static final long FULL_NANOS = MILLISECONDS.toNanos(250);

    private final AtomicLong received = new AtomicLong();
    private final Spanwise spanwise;
    private Object[] cache;
    private volatile Stage stage;
    private volatile boolean full;
    private volatile boolean arrived;

    private Stages(String endpoint) {
      spanwise =
          Spanwise.builder()
              .setting("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint)
              .setting("OTEL_BSP_SCHEDULE_DELAY", "100")
              .setting("OTEL_BSP_MAX_EXPORT_BATCH_SIZE", "20000")
              .setting("SPANWISE_QUEUE_SIZE", "16MB")
              .setting("SPANWISE_TAIL_RATIO", "0")
              .setting("SPANWISE_LIVE", "true")
              .keepTraceIf(
                  span -> awaitFullHeapAt(Stage.IN_A_RULE) && !span.getName().equals("held"))
              .addSpanExporter(
                  Exporters.of(
                      spans -> {
                        awaitFullHeapAt(Stage.IN_THE_EXPORTER);
                        received.addAndGet(spans.size());
                        return CompletableResultCode.ofSuccess();
                      }))
              .start();
    }

    public static void main(String[] args) {
      Stages stages = new Stages(args[0]);
      LockSupport.parkNanos(1); // links it, which takes heap
      for (Stage stage : Stage.values()) {
        stages.check(stage);
      }
      stages.spanwise.close();
      TraceStats stats = stages.spanwise.stats();
      assertThat(stats.queued()).isZero();
      // A span counts at each of two destinations, or once if it was lost before them.
      assertThat(stats.exported() + 2 * dropped(stats)).isGreaterThanOrEqualTo(2 * stats.started());
      assertThat(stats.exported() + dropped(stats)).isLessThanOrEqualTo(2 * stats.started());
    }

    private boolean awaitFullHeapAt(Stage here) {
      while (stage == here && !full) {
        arrived = true;
        LockSupport.parkNanos(1_000_000);
      }
      return true;
    }

    private void check(Stage now) {
      long droppedBefore = dropped(spanwise.stats());
      arrived = false;
      full = false;
      stage = now;
      Span root = Spans.startSpan(SpanOptions.named("root").noParent());
      Span[] open = new Span[SPANS];
      for (int i = 0; i < SPANS; i++) {
        String name = now == Stage.HELD_BY_TAIL_SAMPLING ? "held" : "span";
        open[i] = Spans.startSpan(SpanOptions.named(name).inactive());
        open[i].setAttribute("text", "password=" + i);
      }
      boolean endsFirst = now != Stage.BEING_MADE_AND_ENDED && now != Stage.OPEN_AND_LIVE;
      if (endsFirst) {
        endAll(open);
      }
      if (now == Stage.HELD_BY_TAIL_SAMPLING) {
        spanwise.flush();
      } else if (now == Stage.OPEN_AND_LIVE) {
        Spans.keepTrace();
      }
      while (!arrived && (now == Stage.IN_A_RULE || now == Stage.IN_THE_EXPORTER)) {
        LockSupport.parkNanos(1_000_000);
      }

      fill();
      full = true;
      if (now == Stage.BEING_MADE_AND_ENDED) {
        workWithLittleRoom(open);
      } else if (now == Stage.HELD_BY_TAIL_SAMPLING) {
        keepTraceIfThereIsRoom();
      }
      for (long end = System.nanoTime() + FULL_NANOS; System.nanoTime() < end; ) {
        LockSupport.parkNanos(1_000_000);
      }
      cache = null;

      stage = null;
      Spans.keepTrace();
      endAll(open);
      root.end();
      Spans.startSpan(SpanOptions.named("after " + now).parentSpan(root)).end();
      awaitEmptyQueues(now);
      if (now != Stage.BEING_MADE_AND_ENDED) {
        assertThat(dropped(spanwise.stats()) - droppedBefore)
            .as("%s: %s", now, spanwise.stats())
            .isLessThan(5);
      }
    }

    /** Without a flush, which would do the threads' work for them. */
    private void awaitEmptyQueues(Stage now) {
      long deadline = System.nanoTime() + SECONDS.toNanos(30);
      while (spanwise.stats().queued() > 0) {
        assertThat(deadline - System.nanoTime()).as("%s: %s", now, spanwise.stats()).isPositive();
        LockSupport.parkNanos(5_000_000);
      }
      assertThat(spanwise.flush(Duration.ofSeconds(30)))
          .as(now.name().toLowerCase(Locale.ROOT))
          .isTrue();
    }

    private static void endAll(Span[] spans) {
      for (Span span : spans) {
        span.end();
      }
    }

    @SuppressWarnings("EmptyCatch")
    private static void keepTraceIfThereIsRoom() {
      try {
        Spans.keepTrace();
      } catch (OutOfMemoryError expected) {
      }
    }

    /**
     * Frees the heap a few bytes at a time, so that it runs out at one allocation after another.
     */
    @SuppressWarnings("EmptyCatch")
    private void workWithLittleRoom(Span[] open) {
      for (int i = 0; i < 24; i++) {
        try {
          open[i].end();
          Spans.startSpan("short of room").setAttribute("number", 1000L + i).addEvent("e").end();
        } catch (OutOfMemoryError expected) {
        }
        cache = cache == null ? null : (Object[]) cache[0];
      }
    }

    @SuppressWarnings("EmptyCatch")
    private void fill() {
      for (int slots = 1 << 15; slots > 0; slots >>= 3) {
        try {
          while (true) {
            Object[] entry = new Object[slots];
            entry[0] = cache;
            cache = entry;
          }
        } catch (OutOfMemoryError expected) {
        }
      }
    }
  }
}
