package dev.spanwise.stress;

import static dev.spanwise.stress.EncoderFuzzing.require;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.Spanwise;
import dev.spanwise.TraceStats;
import dev.spanwise.api.Spans;
import dev.spanwise.stress.MoodyReceiver.Mood;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.nio.file.Path;
import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * Makes 10,000 spans a second in a 128 MB heap while the receiver goes through its moods, two
 * minutes a round. A stack overflows every second, and three times a round the heap is full. Fails
 * if a span is unaccounted for, the heap grows, or the caller ever waits.
 */
public final class Soak {
  private static final long MAX_GROWTH_BYTES = 2 << 20;
  private static final long FULL_HEAP_NANOS = SECONDS.toNanos(2);

  private record Phase(Mood mood, int seconds, boolean fillsHeap) {}

  private static final List<Phase> ROUND =
      List.of(
          new Phase(Mood.WELL, 5, true),
          new Phase(Mood.STALLS, 15, false),
          new Phase(Mood.RESETS, 10, false),
          new Phase(Mood.WELL, 10, false),
          new Phase(Mood.TRICKLES, 15, true),
          new Phase(Mood.ASKS_FOR_RETRY, 10, false),
          new Phase(Mood.REFUSES, 5, false),
          new Phase(Mood.DOWN, 30, true),
          new Phase(Mood.WELL, 15, false));

  private final Process receiver =
      new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-cp",
              System.getProperty("java.class.path"),
              MoodyReceiver.class.getName())
          .redirectError(ProcessBuilder.Redirect.INHERIT)
          .start();
  private long requests;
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
            .setting(
                "OTEL_EXPORTER_OTLP_ENDPOINT",
                "http://127.0.0.1:" + receiver.inputReader().readLine())
            .setting("OTEL_LOG_LEVEL", "none")
            .start();
    HostFaults faults = new HostFaults();
    burst(); // loads the classes, which takes locks
    waits = 0;
    longestNanos = 0;
    LongSummaryStatistics heap = new LongSummaryStatistics();
    for (int round = 1; round <= rounds; round++) {
      for (Phase phase : ROUND) {
        goThrough(phase, faults);
      }
      require(spanwise.flush(), "flush after the receiver came back");
      System.gc();
      long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
      heap.accept(used);
      System.out.printf("Round %d: %d kB of heap, %s%n", round, used >> 10, spanwise.stats());
    }
    spanwise.close();
    TraceStats stats = spanwise.stats();
    long delivered = setMood(Mood.WELL);
    receiver.destroy();
    long dropped = stats.dropped().values().stream().mapToLong(Long::longValue).sum();
    System.out.printf(
        "Started %d, exported %d, delivered %d, counted as dropped %d, after %d overflows. The caller waited %d times; its longest 100 spans took %d ms.%n",
        stats.started(),
        stats.exported(),
        delivered,
        dropped,
        faults.overflows(),
        waits,
        NANOSECONDS.toMillis(longestNanos));
    require(stats.started() >= 100 * requests, "count of started spans");
    require(stats.started() == stats.exported() + dropped, "sum of spans");
    // A batch is sent again if the heap ran out while its answer was read.
    long twice = delivered - stats.exported();
    require(twice >= 0 && twice <= 3L * 512 * rounds, "count of delivered spans");
    require(heap.getMax() - heap.getMin() < MAX_GROWTH_BYTES, "heap");
    require(waits == 0, "waits");
  }

  /** Returns the number of spans that the receiver has taken so far. */
  private long setMood(Mood mood) throws IOException {
    receiver.outputWriter().append(mood.name()).append('\n').flush();
    return Long.parseLong(receiver.inputReader().readLine());
  }

  private void goThrough(Phase phase, HostFaults faults) throws IOException, InterruptedException {
    setMood(phase.mood);
    for (int second = 0; second < phase.seconds; second++) {
      if (phase.fillsHeap && second == 2) {
        workOnAFullHeap(faults);
      }
      long start = System.nanoTime();
      faults.overflow();
      for (int tick = 1; tick <= 100; tick++) {
        burst();
        NANOSECONDS.sleep(start + MILLISECONDS.toNanos(10L * tick) - System.nanoTime());
      }
    }
  }

  @SuppressWarnings("EmptyCatch") // a server fails the request, and takes the next
  private void workOnAFullHeap(HostFaults faults) {
    faults.fillHeap();
    for (long end = System.nanoTime() + FULL_HEAP_NANOS; System.nanoTime() - end < 0; ) {
      try {
        request();
      } catch (OutOfMemoryError expected) {
      }
    }
    faults.clearHeap();
  }

  private void burst() {
    long waitsBefore = waitsSoFar();
    long start = System.nanoTime();
    request();
    longestNanos = Math.max(longestNanos, System.nanoTime() - start);
    waits += waitsSoFar() - waitsBefore;
    requests++;
  }

  private void request() {
    Spans.runInSpan(
        "request",
        request -> {
          request.setAttribute("body", "x".repeat(requests % 10 == 0 ? 100_000 : 100));
          for (int i = 1; i < 100; i++) {
            Spans.startSpan("step").setAttribute("number", requests + i).addEvent("done").end();
          }
        });
  }

  /** Counts each time that this thread has parked, slept or met a held monitor. */
  @SuppressWarnings("deprecation") // its replacement came with Java 19
  private static long waitsSoFar() {
    ThreadInfo info =
        ManagementFactory.getThreadMXBean().getThreadInfo(Thread.currentThread().getId());
    return info.getBlockedCount() + info.getWaitedCount();
  }
}
