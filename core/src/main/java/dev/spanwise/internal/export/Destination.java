package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.internal.support.Headroom;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.sink.Delivery;
import dev.spanwise.internal.sink.DropReason;
import dev.spanwise.internal.sink.SpanSink;
import dev.spanwise.internal.support.Threads;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One sink with a queue and a thread of its own, so that a slow one delays no other.
 *
 * <p>A round passes here once the spans ahead of it are gone. Each step takes at least one span
 * away, or halves the batch, and a sink has only so long for a step. So a round always passes.
 */
final class Destination implements Threads.Work {
  private enum State {
    /** Sends full batches, and what is ahead of a round. */
    RUNNING,

    /** Someone waits to close or exit: sends whatever there is, by {@link #finishDeadline}. */
    FINISHING,

    /** Closes the sink and ends. */
    STOPPED
  }

  private record Loss(DropReason reason, String cause) {}

  private final SpanSink sink;
  private final QueueSettings settings;
  private final long maxBytes;
  private final Counters counters;
  private final Log log;
  private final String failed;
  final String fullQueue;
  final Thread thread;

  // All guarded by this.
  private final Backlog backlog = new Backlog();
  private final Rounds rounds = new Rounds(this);
  private State state = State.RUNNING;
  private long finishDeadline;
  private @Nullable Shipment inFlight;
  private long lost;
  private long turnedAway;

  /**
   * What {@link #abandon} blames: the time, unless the sink has given up for a reason of its own.
   */
  private Loss blame;

  /** Below the setting after a batch that the heap had no room for. Only its thread uses it. */
  private int batchSpans;

  Destination(SpanSink sink, QueueSettings settings, int among, Counters counters, Log log) {
    this.sink = sink;
    this.settings = settings;
    this.maxBytes = settings.maxBytes() / among;
    this.counters = counters;
    this.log = log;
    this.failed = sink.describe() + " failed.";
    this.fullQueue =
        "the queue for "
            + sink.describe()
            + " is full. It holds "
            + (settings.maxSpans() == Integer.MAX_VALUE
                ? (maxBytes >> 10) + " kB (SPANWISE_QUEUE_SIZE)."
                : settings.maxSpans() + " spans (OTEL_BSP_MAX_QUEUE_SIZE).");
    this.blame =
        new Loss(
            DropReason.SHUTDOWN,
            sink.describe() + " did not take them within the export time-out.");
    this.batchSpans = settings.batchSpans();
    this.thread = Threads.looping("export", "Exporting to " + sink.describe(), log, this);
  }

  /** Queues spans, and returns whether all found room. If it throws, it has taken none. */
  synchronized boolean offer(@Nullable SpanRecord[] spans, int count) {
    backlog.reserve(count);
    int refused = 0;
    for (int i = 0; i < count; i++) {
      SpanRecord span = requireNonNull(spans[i]);
      int waiting = waiting();
      if (waiting == 0
          || (waiting < settings.maxSpans() && backlog.bytes() + span.bytes <= maxBytes)) {
        backlog.add(span);
      } else {
        span.trace.forgetSize();
        refused++;
      }
    }
    turnedAway += refused;
    counters.count(DropReason.QUEUE_FULL, refused);
    if (hasBatchToSend()) {
      notifyAll();
    }
    return refused == 0;
  }

  /** Queues a round behind the spans offered so far. */
  synchronized void offer(Round round) {
    rounds.add(round, backlog.added());
    notifyAll();
  }

  synchronized boolean await(Round round, long deadline) throws InterruptedException {
    return rounds.await(round, deadline);
  }

  /** Returns the number of spans that are neither counted as exported nor as dropped. */
  synchronized int queued() {
    return waiting() + (inFlight == null ? 0 : inFlight.unsettled);
  }

  private int waiting() {
    return (int)
        (backlog.added() - Math.max(backlog.removed(), inFlight == null ? 0 : inFlight.end));
  }

  /** Returns the number of spans that were queued, and then not delivered. */
  synchronized long lost() {
    return lost;
  }

  void finishBy(long deadline) {
    synchronized (this) {
      if (state == State.RUNNING) {
        state = State.FINISHING;
        finishDeadline = deadline;
      } else if (deadline - finishDeadline > 0) {
        finishDeadline = deadline;
      }
      notifyAll();
    }
    sink.hurry();
  }

  /** Counts what is left as dropped, and breaks off the attempt in progress. */
  void abandon() {
    dropEverything();
    sink.abort();
  }

  /** Under the monitor, so that whoever wakes finds the loss counted. Finishing, none is logged. */
  private synchronized void dropEverything() {
    int spans = queued();
    backlog.removeUpTo(backlog.added());
    if (inFlight != null) {
      inFlight.unsettled = 0; // a result that comes later counts nothing
      inFlight.deadline = System.nanoTime();
    }
    lose(spans, blame.reason);
    rounds.endWaiting();
    if (spans > 0) {
      counters.warnOfLoss(blame.reason, blame.cause);
    }
  }

  private void lose(int spans, DropReason reason) {
    lost += spans;
    counters.count(reason, spans);
  }

  synchronized void stop() {
    state = State.STOPPED;
    rounds.endWaiting();
  }

  @Override
  public boolean step() throws InterruptedException {
    Round due;
    boolean stopped;
    synchronized (this) {
      if (inFlight != null) {
        recover(inFlight);
      }
      while (state != State.STOPPED && dueRound() == null && !hasBatchToSend()) {
        wait();
      }
      stopped = state == State.STOPPED;
      due = dueRound();
    }
    if (stopped) {
      closeSink();
    } else if (due != null) {
      catchUp(due);
    } else {
      sendBatch();
    }
    return !stopped;
  }

  private @Nullable Round dueRound() {
    Rounds.Place first = rounds.first();
    return first != null && first.behind() <= backlog.removed() ? first.round() : null;
  }

  private boolean hasBatchToSend() {
    return backlog.size() > 0
        && (state != State.RUNNING
            || rounds.first() != null
            || backlog.size() >= settings.batchSpans()
            || backlog.bytes() >= settings.batchBytes());
  }

  private void sendBatch() {
    Headroom.requireHeap(); // spans are safer in the queue until a shortage has passed
    Shipment shipment;
    synchronized (this) {
      shipment = new Shipment(backlog.oldest(batchSpans, settings.batchBytes()), false);
      inFlight = shipment;
    }
    try {
      if (!shipment.spans.isEmpty()) {
        sink.send(shipment.spans, shipment);
      }
    } catch (OutOfMemoryError shortage) {
      throw shortage; // the next step recovers
    } catch (Throwable fault) {
      log.contained("Exporting to " + sink.describe(), fault);
    }
    shipment.dropped(Integer.MAX_VALUE, DropReason.EXPORTER_FAILED, failed);
    synchronized (this) {
      backlog.removeUpTo(shipment.end);
      inFlight = null;
    }
    batchSpans = (int) Math.min(2L * batchSpans, settings.batchSpans());
  }

  /**
   * Has a batch that an error broke off tried again in halves, so that it costs one span at most.
   */
  private void recover(Shipment broken) {
    if (broken.unsettled == broken.spans.size() && broken.unsettled > 1) {
      batchSpans = broken.unsettled / 2;
    } else {
      lose(broken.settle(Integer.MAX_VALUE), DropReason.INTERNAL_ERROR);
      backlog.removeUpTo(broken.end);
    }
    broken.unsettled = 0;
    inFlight = null;
  }

  private void catchUp(Round round) {
    try {
      sink.caughtUp(new Shipment(List.of(), round.kind != Round.Kind.SCHEDULED));
    } finally {
      synchronized (this) {
        rounds.passFirst();
      }
    }
  }

  private void closeSink() {
    try {
      sink.close(new Shipment(List.of(), false));
    } catch (Throwable fault) {
      log.contained("Closing " + sink.describe(), fault);
    }
  }

  /** One call of the sink: its spans, which stay in the backlog meanwhile, and its time. */
  private final class Shipment implements Delivery {
    final List<SpanRecord> spans;

    /** The number in the backlog after its last span. */
    final long end;

    final boolean flushing;
    long deadline = System.nanoTime() + settings.batchTimeoutNanos();
    int unsettled;

    Shipment(List<SpanRecord> spans, boolean flushing) {
      this.spans = spans;
      this.end = spans.isEmpty() ? 0 : backlog.removed() + spans.size();
      this.flushing = flushing;
      this.unsettled = spans.size();
    }

    int settle(int count) {
      int settled = Math.max(0, Math.min(count, unsettled));
      unsettled -= settled;
      return settled;
    }

    @Override
    public long remainingNanos() {
      synchronized (Destination.this) {
        long now = System.nanoTime();
        return Math.min(deadline - now, isFinishing() ? finishDeadline - now : Long.MAX_VALUE);
      }
    }

    @Override
    public boolean isFinishing() {
      synchronized (Destination.this) {
        return state != State.RUNNING;
      }
    }

    @Override
    public boolean isFlushing() {
      return flushing;
    }

    @Override
    @SuppressWarnings("EmptyCatch") // only the state ends a pause early
    public void pause(long nanos) {
      long until = System.nanoTime() + nanos;
      synchronized (Destination.this) {
        State before = state;
        long left = Math.min(nanos, remainingNanos());
        while (state == before && left > 0) {
          try {
            NANOSECONDS.timedWait(Destination.this, left);
          } catch (InterruptedException stray) {
          }
          left = Math.min(until - System.nanoTime(), remainingNanos());
        }
      }
    }

    @Override
    public void exported(int count) {
      synchronized (Destination.this) {
        counters.exported.addAndGet(settle(count));
      }
    }

    @Override
    public void dropped(int count, DropReason reason, String cause) {
      int settled;
      synchronized (Destination.this) {
        settled = settle(count);
        lose(settled, reason);
      }
      if (settled > 0) {
        counters.warnOfLoss(reason, cause);
      }
    }

    @Override
    public long missed(DropReason reason) {
      synchronized (Destination.this) {
        if (reason == DropReason.QUEUE_FULL) {
          return turnedAway + counters.refusedAtHandOff.get();
        }
        return reason.isLoss ? 0 : counters.dropped(reason);
      }
    }

    @Override
    public void trimmed() {
      counters.trimmedToFit.incrementAndGet();
      counters.warnOfTrimming(Counters.TOO_LARGE);
    }

    @Override
    public void giveUp(DropReason reason, String cause) {
      synchronized (Destination.this) {
        blame = new Loss(reason, cause);
        dropEverything();
      }
    }
  }
}
