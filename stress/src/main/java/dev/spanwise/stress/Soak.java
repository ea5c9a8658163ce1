package dev.spanwise.stress;

import static dev.spanwise.stress.EncoderFuzzing.require;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.stress.MoodyReceiver.Mood;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/**
 * Makes 10,000 spans a second in a 128 MB heap while the receiver goes through its moods, two
 * minutes a round. Fails if a span is unaccounted for, the heap grows, or the caller ever waits.
 */
public final class Soak {
  private static final long MAX_GROWTH_BYTES = 2 << 20;
  private static final List<Map.Entry<Mood, Integer>> ROUND =
      List.of(
          Map.entry(Mood.WELL, 5),
          Map.entry(Mood.STALLS, 15),
          Map.entry(Mood.RESETS, 10),
          Map.entry(Mood.WELL, 10),
          Map.entry(Mood.TRICKLES, 15),
          Map.entry(Mood.ASKS_FOR_RETRY, 10),
          Map.entry(Mood.REFUSES, 5),
          Map.entry(Mood.DOWN, 35),
          Map.entry(Mood.WELL, 15));

  private final MoodyReceiver receiver = new MoodyReceiver();
  private long made;
  private long waits;
  private long longestNanos;

  private Soak() throws IOException {}

  /** Takes the number of rounds. */
  public static void main(String[] args) throws Exception {
    new Soak().run(Integer.parseInt(args[0]));
  }

  private void run(int rounds) throws Exception {
    Spanwise spanwise =
        Spanwise.builder()
            .setting("OTEL_EXPORTER_OTLP_ENDPOINT", "http://127.0.0.1:" + receiver.port)
            .setting("OTEL_LOG_LEVEL", "none")
            .start();
    burst(); // loads the classes, which takes locks
    waits = 0;
    longestNanos = 0;
    LongSummaryStatistics heap = new LongSummaryStatistics();
    for (int round = 1; round <= rounds; round++) {
      for (Map.Entry<Mood, Integer> phase : ROUND) {
        receiver.become(phase.getKey());
        long start = System.nanoTime();
        for (int tick = 1; tick <= 100 * phase.getValue(); tick++) {
          burst();
          NANOSECONDS.sleep(start + MILLISECONDS.toNanos(10L * tick) - System.nanoTime());
        }
      }
      require(spanwise.flush(), "flush after the receiver came back");
      System.gc();
      long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
      heap.accept(used);
      System.out.printf("Round %d: %d kB of heap, %s%n", round, used >> 10, spanwise.stats());
    }
    spanwise.close();
    long dropped = spanwise.stats().dropped().values().stream().mapToLong(Long::longValue).sum();
    System.out.printf(
        "Made %d, delivered %d, counted as dropped %d. The caller waited %d times; its longest 100 spans took %d ms.%n",
        made, receiver.delivered.get(), dropped, waits, NANOSECONDS.toMillis(longestNanos));
    require(made == receiver.delivered.get() + dropped, "sum of spans");
    require(heap.getMax() - heap.getMin() < MAX_GROWTH_BYTES, "heap");
    require(waits == 0, "waits");
  }

  private void burst() {
    long waitsBefore = waitsSoFar();
    long start = System.nanoTime();
    Spans.runInSpan(
        "request",
        request -> {
          request.setAttribute("body", "x".repeat(made % 1000 == 0 ? 100_000 : 100));
          for (int i = 1; i < 100; i++) {
            Spans.startSpan("step").setAttribute("number", made + i).addEvent("done").end();
          }
        });
    longestNanos = Math.max(longestNanos, System.nanoTime() - start);
    waits += waitsSoFar() - waitsBefore;
    made += 100;
  }

  /** Counts each time that this thread has parked, slept or met a held monitor. */
  @SuppressWarnings("deprecation") // its replacement came with Java 19
  private static long waitsSoFar() {
    ThreadInfo info =
        ManagementFactory.getThreadMXBean().getThreadInfo(Thread.currentThread().getId());
    return info.getBlockedCount() + info.getWaitedCount();
  }
}
