package dev.spanwise.internal.support;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.internal.support.Log;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Makes and ends Spanwise's own threads. */
public final class Threads {
  /** How long a thread that was told to stop is waited for. */
  public static final long GRACE_NANOS = MILLISECONDS.toNanos(300);

  private static final long FIRST_PAUSE_NANOS = MILLISECONDS.toNanos(5);
  private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(500);

  /** What a thread does again and again. */
  public interface Work {
    /**
     * Waits for a piece of work and does it. After it has thrown it is called again, so it keeps
     * its progress in fields.
     *
     * @return false to end the thread
     */
    boolean step() throws InterruptedException;
  }

  private Threads() {}

  /**
   * Returns a thread that only its work can end: no error does, and no interrupt.
   *
   * @param doing names the work in a warning, as in "Sending live spans"
   */
  public static Thread looping(String name, String doing, Log log, Work work) {
    return daemon(name, new Loop(doing, log, work));
  }

  /** Returns a daemon, for one task, that holds nothing of the thread that happened to make it. */
  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(null, task, "spanwise-" + name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }

  /** Wakes a thread and waits for it to end, whether or not the caller is interrupted. */
  public static void join(Thread thread, long nanos) {
    LockSupport.unpark(thread);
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

  /** As {@link #join}, but a thread that is still there by then is interrupted. */
  public static void joinOrInterrupt(Thread thread, long nanos) {
    join(thread, nanos);
    if (thread.isAlive() && thread != Thread.currentThread()) {
      thread.interrupt();
      join(thread, GRACE_NANOS);
    }
  }

  private static final class Loop implements Runnable {
    private final String doing;
    private final Log log;
    private final Work work;
    private long pauseNanos;
    private @Nullable Throwable fault;

    Loop(String doing, Log log, Work work) {
      this.doing = doing;
      this.log = log;
      this.work = work;
    }

    /**
     * Turns only after a fault, so it is never compiled. That matters: on a full heap the JVM may
     * skip the handlers of compiled code.
     */
    @Override
    public void run() {
      while (true) {
        try {
          Thread.interrupted();
          LockSupport.parkNanos(pauseNanos); // the first time too, since linking it needs heap
          pauseNanos = Math.min(Math.max(2 * pauseNanos, FIRST_PAUSE_NANOS), LONGEST_PAUSE_NANOS);
          report();
          runSteps();
          return;
        } catch (Throwable thrown) {
          fault = thrown;
        }
      }
    }

    private void runSteps() {
      while (step()) {
        if (fault != null) {
          report(); // again, as there may have been no room for it before
          fault = null;
        }
        pauseNanos = FIRST_PAUSE_NANOS;
      }
    }

    private boolean step() {
      Thread.interrupted(); // or a park would return at once, for ever
      try {
        return work.step();
      } catch (InterruptedException stray) {
        return true;
      }
    }

    private void report() {
      if (fault != null) {
        log.contained(doing, fault);
      }
    }
  }
}
