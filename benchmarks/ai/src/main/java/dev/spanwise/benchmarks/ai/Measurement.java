package dev.spanwise.benchmarks.ai;

import java.lang.management.ManagementFactory;
import java.time.Duration;

/**
 * One contender's run. Prints the caller's CPU time and bytes, and the process's CPU time, for each
 * span.
 */
public final class Measurement {
  static final int WARM_SPANS = 100_000;
  static final int MEASURED_SPANS = 100_000;

  /** Each burst is delivered before the next starts, so nothing is dropped. */
  private static final int BURST = 500;

  private static final com.sun.management.ThreadMXBean THREAD =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

  private Measurement() {}

  /** Takes the contender and the endpoint. */
  public static void main(String[] args) {
    boolean sampled = !args[0].endsWith("unsampled");
    Caller caller =
        args[0].startsWith("stock")
            ? new StockCaller(args[1], sampled)
            : new TypedCaller(args[1], sampled, args[0].endsWith("listener"));
    int scale = sampled ? 1 : 20;
    run(caller, scale * WARM_SPANS);
    Duration before = processTime();
    long[] totals = run(caller, scale * MEASURED_SPANS);
    long process = processTime().minus(before).toNanos();
    long spans = (long) scale * MEASURED_SPANS;
    System.out.println(totals[0] / spans + " " + totals[1] / spans + " " + process / spans);
    caller.close();
  }

  private static long[] run(Caller caller, int spans) {
    long[] totals = new long[2];
    for (int made = 0; made < spans; made += BURST) {
      totals[1] -= THREAD.getCurrentThreadAllocatedBytes();
      totals[0] -= THREAD.getCurrentThreadCpuTime();
      for (int i = 0; i < BURST; i++) {
        caller.traceOneCall();
      }
      totals[0] += THREAD.getCurrentThreadCpuTime();
      totals[1] += THREAD.getCurrentThreadAllocatedBytes();
      caller.deliver();
    }
    return totals;
  }

  private static Duration processTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
