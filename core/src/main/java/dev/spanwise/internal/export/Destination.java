package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.internal.Log;
import dev.spanwise.internal.span.SpanRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One sink with a queue and a thread of its own, so that a slow one delays no other. */
final class Destination implements Delivery, Runnable {
  private static final long NAP_NANOS = MILLISECONDS.toNanos(10);

  private final SpanSink sink;
  private final QueueSettings settings;
  private final long maxBytes;
  private final Counters counters;
  private final Log log;
  private final Thread thread;
  private @Nullable Dispatcher helped;

  // All guarded by this. Spans are numbered as they are accepted, and settle in that order.
  private final ArrayDeque<SpanRecord> queue = new ArrayDeque<>();
  private long queuedBytes;
  private long accepted;
  private int inFlight;
  private long dueUpTo;
  private long roundsAsked;
  private long roundsDone;
  private long lost;
  private long turnedAway;
  private boolean flushAsked;
  private boolean flushing;
  private boolean finishing;
  private boolean stopping;
  private boolean givenUp;
  private long batchDeadline;
  private long finishDeadline;

  Destination(SpanSink sink, QueueSettings settings, int among, Counters counters, Log log) {
    this.sink = sink;
    this.settings = settings;
    this.maxBytes = settings.maxBytes() / among;
    this.counters = counters;
    this.log = log;
    this.thread = Threads.daemon("export", this);
  }

  void start(@Nullable Dispatcher toHelp) {
    helped = toHelp;
    thread.start();
  }

  void offer(List<SpanRecord> spans) {
    int refused = 0;
    synchronized (this) {
      for (SpanRecord span : spans) {
        if (queue.size() < settings.maxSpans()
            && (queuedBytes + span.bytes <= maxBytes || queue.isEmpty())) {
          queue.add(span);
          queuedBytes += span.bytes;
          accepted++;
        } else {
          refused++;
        }
      }
      turnedAway += refused;
      if (hasFullBatch()) {
        notifyAll();
      }
    }
    if (refused > 0) {
      counters.count(DropReason.QUEUE_FULL, refused);
      counters.warnOfLoss(DropReason.QUEUE_FULL, fullQueue());
    }
  }

  private String fullQueue() {
    return "the queue for "
        + sink.describe()
        + " is full. It holds "
        + (settings.maxSpans() == Integer.MAX_VALUE
            ? (maxBytes >> 10) + " kB (SPANWISE_QUEUE_SIZE)."
            : settings.maxSpans() + " spans (OTEL_BSP_MAX_QUEUE_SIZE).");
  }

  synchronized int queued() {
    return queue.size() + inFlight;
  }

  synchronized long lost() {
    return lost;
  }

  /** Has everything queued sent now, and returns the round to {@link #await}. */
  synchronized long makeDue(boolean flush) {
    dueUpTo = accepted;
    flushAsked |= flush;
    notifyAll();
    return ++roundsAsked;
  }

  /** Returns false if time ran out first, or has done so before while finishing. */
  synchronized boolean await(long round, long deadline) throws InterruptedException {
    while (roundsDone < round) {
      long left = deadline - System.nanoTime();
      if (left <= 0 || stopping || givenUp || Thread.currentThread() == thread) {
        return false;
      }
      NANOSECONDS.timedWait(this, left);
    }
    return true;
  }

  void finishBy(long deadline) {
    synchronized (this) {
      finishDeadline = finishing && finishDeadline - deadline > 0 ? finishDeadline : deadline;
      finishing = true;
      notifyAll();
    }
    sink.hurry();
  }

  /** Counts what is left as dropped, and breaks off the attempt in progress. */
  void abandon() {
    giveUp(DropReason.SHUTDOWN, sink.describe() + " did not take them within the export time-out.");
    sink.abort();
  }

  synchronized void stop() {
    stopping = true;
    notifyAll();
  }

  void awaitStop(long deadline) {
    Threads.join(thread, Math.max(Threads.GRACE_NANOS, deadline - System.nanoTime()));
    if (thread.isAlive() && thread != Thread.currentThread()) {
      thread.interrupt();
      Threads.join(thread, Threads.GRACE_NANOS);
    }
  }

  @Override
  public void run() {
    List<SpanRecord> batch = new ArrayList<>();
    while (true) {
      try {
        long round = nextWork(batch);
        if (round < 0) {
          break;
        }
        boolean busy = batch.size() == settings.batchSpans();
        work(batch, round);
        if (busy && helped != null && napIfIdle()) {
          helped.help();
        }
      } catch (Throwable fault) {
        log.contained("Exporting to " + sink.describe(), fault);
      }
    }
    try {
      sink.close(this);
    } catch (Throwable fault) {
      log.contained("Closing " + sink.describe(), fault);
    }
  }

  private void work(List<SpanRecord> batch, long round) {
    try {
      if (!batch.isEmpty()) {
        sink.send(batch, this);
      }
      if (round > 0) {
        sink.caughtUp(this);
      }
    } finally {
      batch.clear();
      if (queuedInFlight()) {
        dropped(Integer.MAX_VALUE, DropReason.EXPORTER_FAILED, sink.describe() + " failed.");
      }
      roundDone(round);
    }
  }

  /** Fills the batch. Returns the round that it completes, 0 for none, or -1 to stop. */
  private synchronized long nextWork(List<SpanRecord> batch) throws InterruptedException {
    while (isIdle()) {
      wait();
    }
    batchDeadline = System.nanoTime() + settings.batchTimeoutNanos();
    if (stopping) {
      return -1;
    }
    long bytes = 0;
    for (SpanRecord span = queue.peek();
        span != null
            && batch.size() < settings.batchSpans()
            && (batch.isEmpty() || bytes + span.bytes <= settings.batchBytes());
        span = queue.peek()) {
      batch.add(span);
      queue.remove();
      bytes += span.bytes;
    }
    queuedBytes -= bytes;
    inFlight = batch.size();
    if (roundsDone == roundsAsked || accepted - queue.size() < dueUpTo) {
      return 0;
    }
    flushing = flushAsked;
    flushAsked = false;
    return roundsAsked;
  }

  @SuppressWarnings("WaitNotInLoop") // waking early only makes the nap shorter
  private synchronized boolean napIfIdle() throws InterruptedException {
    if (isIdle()) {
      NANOSECONDS.timedWait(this, NAP_NANOS);
    }
    return isIdle();
  }

  private boolean isIdle() {
    return !stopping && roundsDone == roundsAsked && !hasFullBatch();
  }

  private synchronized boolean queuedInFlight() {
    return inFlight > 0;
  }

  private synchronized void roundDone(long round) {
    if (round > 0) {
      roundsDone = round;
      notifyAll();
    }
  }

  private boolean hasFullBatch() {
    return queue.size() >= settings.batchSpans() || queuedBytes >= settings.batchBytes();
  }

  @Override
  public synchronized long remainingNanos() {
    long now = System.nanoTime();
    return finishing ? Math.min(batchDeadline - now, finishDeadline - now) : batchDeadline - now;
  }

  @Override
  public synchronized boolean isFinishing() {
    return finishing;
  }

  @Override
  public synchronized boolean isFlushing() {
    return flushing;
  }

  @Override
  public synchronized void pause(long nanos) {
    boolean wasFinishing = finishing;
    long until = System.nanoTime() + nanos;
    try {
      while (finishing == wasFinishing && !stopping) {
        long left = Math.min(until - System.nanoTime(), remainingNanos());
        if (left <= 0) {
          return;
        }
        NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      batchDeadline = System.nanoTime();
    }
  }

  /** A result that comes after {@link #abandon} finds nothing in flight, and counts nothing. */
  private int settle(int spans) {
    int settled = Math.max(0, Math.min(spans, inFlight));
    inFlight -= settled;
    return settled;
  }

  @Override
  public synchronized void exported(int spans) {
    counters.exported.addAndGet(settle(spans));
  }

  @Override
  public void dropped(int spans, DropReason reason, String cause) {
    synchronized (this) {
      spans = settle(spans);
      lost += spans;
      counters.count(reason, spans);
    }
    if (spans > 0) {
      counters.warnOfLoss(reason, cause);
    }
  }

  @Override
  public synchronized long missed(DropReason reason) {
    if (reason == DropReason.QUEUE_FULL) {
      return turnedAway + counters.refusedAtHandOff.get();
    }
    return reason.isLoss ? 0 : counters.dropped(reason);
  }

  @Override
  public void trimmed() {
    counters.trimmedToFit.incrementAndGet();
    counters.warnOfTrimming(Counters.TOO_LARGE);
  }

  @Override
  public void giveUp(DropReason reason, String cause) {
    synchronized (this) {
      inFlight += queue.size();
      queue.clear();
      queuedBytes = 0;
      // Under the lock, so that whoever wakes finds the loss counted. Finishing, it is not logged.
      dropped(Integer.MAX_VALUE, reason, cause);
      givenUp = true;
      notifyAll();
    }
  }
}
