package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

/** Makes and ends Spanwise's own threads. */
public final class Threads {
  /** How long a thread that was told to stop is waited for. */
  static final long GRACE_NANOS = MILLISECONDS.toNanos(300);

  private Threads() {}

  /** Returns a daemon that holds nothing of the thread that happened to make it. */
  public static Thread daemon(String name, Runnable work) {
    Thread thread = new Thread(null, work, "spanwise-" + name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }

  /** Waits for a thread to end, whether or not the caller is interrupted. */
  public static void join(Thread thread, long nanos) {
    long deadline = System.nanoTime() + nanos;
    boolean interrupted = false;
    while (thread != Thread.currentThread() && thread.isAlive() && nanos > 0) {
      try {
        NANOSECONDS.timedJoin(thread, nanos);
      } catch (InterruptedException e) {
        interrupted = true;
      }
      nanos = deadline - System.nanoTime();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
