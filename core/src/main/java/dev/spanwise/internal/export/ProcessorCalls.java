package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.span.Processors;
import dev.spanwise.internal.support.Threads;
import io.opentelemetry.sdk.common.CompletableResultCode;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Flushes and shuts down the application's span processors on a thread of ours, since one that
 * blocks would keep the caller past its time-out.
 */
public final class ProcessorCalls {
  private final Processors processors;
  private final Log log;

  /**
   * A call that outlasted its caller. The next flush waits for it, so that threads do not pile up.
   */
  private volatile @Nullable Thread overdue;

  public ProcessorCalls(Processors processors, Log log) {
    this.processors = processors;
    this.log = log;
  }

  public Call flush(long deadline) {
    Call call = new Call(processors::flush);
    Thread earlier = overdue;
    if (earlier != null) {
      Threads.join(earlier, deadline - System.nanoTime());
    }
    return earlier != null && earlier.isAlive() ? call : call.start();
  }

  public Call shutdown() {
    return new Call(processors::shutdown).start();
  }

  /** One call of all the processors. */
  public final class Call implements Threads.Work {
    private final Supplier<CompletableResultCode> action;
    private final Thread thread =
        Threads.looping("processors", "Calling span processors", log, this);
    private volatile @Nullable CompletableResultCode result;
    private boolean tried;

    private Call(Supplier<CompletableResultCode> action) {
      this.action = action;
    }

    private Call start() {
      try {
        thread.start();
      } catch (OutOfMemoryError noThread) {
        log.contained("Starting a thread for the span processors", noThread);
      }
      return this;
    }

    @Override
    public boolean step() {
      if (!tried) {
        tried = true;
        result = action.get();
      }
      return false;
    }

    /** Returns whether every processor reported success in time. */
    public boolean await(long deadline) {
      try {
        NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      if (thread.isAlive()) {
        overdue = thread;
      }
      CompletableResultCode returned = result;
      return returned != null
          && returned.join(Math.max(0, deadline - System.nanoTime()), NANOSECONDS).isSuccess();
    }

    /**
     * As {@link #await}, but lets the call be made even if the time is up or the caller
     * interrupted.
     */
    public void awaitLast(long deadline) {
      Threads.join(thread, Math.max(Threads.GRACE_NANOS, deadline - System.nanoTime()));
      await(deadline);
    }
  }
}
