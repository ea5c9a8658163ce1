package dev.spanwise.benchmarks.engine;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;

/**
 * One measurement, in a JVM of its own. It prints one line: the spans made in all, and for each
 * span of the measured part the callers' CPU time, the callers' bytes, and the whole process's CPU
 * time.
 */
public final class Trial {
  private static final int SPANS_PER_SECOND = 170_000;
  private static final int BURST_SPANS = 1_700;
  private static final int WARM_SECONDS = 3;
  private static final int MEASURED_SECONDS = 4;
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Contender contender;
  private final Shape shape;
  private final int spansPerRequest;

  /** Kept from the warm-up: a thread's first span would send compiled code back to the compiler. */
  private final ExecutorService pool;

  private final LongAdder spans = new LongAdder();
  private final LongAdder callerNanos = new LongAdder();
  private final LongAdder callerBytes = new LongAdder();

  private Trial(Contender contender, Shape shape, ExecutorService pool) {
    this.pool = pool;
    this.contender = contender;
    this.shape = shape;
    this.spansPerRequest = shape.spans();
  }

  /** Takes the endpoint, the contender, the load, the shape and the number of threads. */
  public static void main(String[] args) throws Exception {
    String load = args[2];
    int threads = Integer.parseInt(args[4]);
    try (Contender contender = Contender.named(args[1], args[0], !load.equals("unsampled"))) {
      ExecutorService pool =
          load.equals("virtual") ? virtualThreads() : Executors.newFixedThreadPool(threads);
      Trial trial = new Trial(contender, Shape.named(args[3]), pool);
      if (!load.equals("unsampled")) {
        pool.submit(trial::compile).get();
      }
      trial.run(load, threads, WARM_SECONDS);
      long before = trial.spans.sumThenReset();
      trial.callerNanos.reset();
      trial.callerBytes.reset();
      long cpu = processNanos();
      trial.run(load, threads, MEASURED_SECONDS);
      cpu = processNanos() - cpu;
      pool.shutdown();
      double measured = load.equals("idle") ? MEASURED_SECONDS : trial.spans.sum();
      System.out.printf(
          Locale.ROOT,
          "%d %f %f %f%n",
          before + trial.spans.sum(),
          trial.callerNanos.sum() / measured,
          trial.callerBytes.sum() / measured,
          cpu / measured);
    }
  }

  private static long processNanos() {
    return ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
        .getProcessCpuTime();
  }

  /**
   * Gives the compiler six million spans first, so that its work is done before the measured part.
   */
  private void compile() {
    while (spans.sum() < 6_000_000) {
      for (int i = 0; i < 40; i++) {
        burst(BURST_SPANS / spansPerRequest);
      }
      contender.flush();
    }
  }

  private void run(String load, int threads, int seconds) throws Exception {
    long start = System.nanoTime();
    long end = start + SECONDS.toNanos(seconds);
    switch (load) {
      case "idle" -> SECONDS.sleep(seconds);
      case "unsampled" -> {
        while (System.nanoTime() < start + (end - start) / 3) {
          burst(10 * BURST_SPANS / spansPerRequest);
        }
      }
      case "virtual" -> paced(threads, 1, start, end);
      default -> paced(threads, BURST_SPANS / spansPerRequest, start, end);
    }
    if (!load.equals("idle")) {
      contender.flush();
    }
  }

  /** All threads wake together, so that they contend, and sleep for the rest of each period. */
  private void paced(int threads, int requests, long start, long end) throws Exception {
    long period = SECONDS.toNanos(1) * threads * requests * spansPerRequest / SPANS_PER_SECOND;
    Callable<Long> caller =
        () -> {
          long due = start;
          for (; due < end; due += period) {
            NANOSECONDS.sleep(due - System.nanoTime());
            burst(requests);
          }
          return due;
        };
    for (Future<Long> done : pool.invokeAll(Collections.nCopies(threads, caller))) {
      done.get();
    }
  }

  /** A virtual thread has no counters: both readings are then -1, and add nothing. */
  private void burst(int requests) {
    long bytes = THREADS.getCurrentThreadAllocatedBytes();
    long nanos = THREADS.getCurrentThreadCpuTime();
    for (int i = 0; i < requests; i++) {
      contender.trace(shape);
    }
    nanos = THREADS.getCurrentThreadCpuTime() - nanos;
    bytes = THREADS.getCurrentThreadAllocatedBytes() - bytes;
    callerNanos.add(nanos);
    callerBytes.add(bytes);
    spans.add((long) requests * spansPerRequest);
  }

  private static ExecutorService virtualThreads() throws ReflectiveOperationException {
    return (ExecutorService)
        Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
  }
}
