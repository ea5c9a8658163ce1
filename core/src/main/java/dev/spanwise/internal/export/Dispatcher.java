package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.spanwise.api.internal.Log;
import dev.spanwise.internal.span.Rewrite;
import dev.spanwise.internal.span.Sizes;
import dev.spanwise.internal.span.SpanRecord;
import dev.spanwise.internal.span.Trimmer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Moves spans from the hand-off, through tail sampling and redaction, to every destination. */
final class Dispatcher implements Runnable {
  /** While spans pour in the thread looks by itself, and no caller pays for waking it. */
  private static final long BUSY_POLL_NANOS = MILLISECONDS.toNanos(40);

  private static final int CHUNK = 512;

  private final HandOff handOff;
  private final QueueSettings settings;
  private final List<Destination> destinations;
  private final @Nullable TailSampler tail;
  private final Rewrite redaction;
  private final Counters counters;
  private final Log log;
  private final Thread thread = Threads.daemon("dispatch", this);
  private final int wakeSpans;
  private final int wakeBytes;
  private final AtomicLong refused;
  private volatile boolean asleep;
  private volatile boolean polling;
  private volatile boolean helped;
  private volatile boolean stopping;

  /** Held while draining, which a thread that flushes does itself. Guards the fields below. */
  private final ReentrantLock draining = new ReentrantLock();

  private long refusalsSaid;
  private long trimsSaid;
  private volatile int held;

  Dispatcher(
      QueueSettings settings,
      List<Destination> destinations,
      @Nullable TailSampler tail,
      Rewrite redaction,
      Counters counters,
      Log log) {
    this.handOff = new HandOff(settings.maxBytes(), tail == null ? null : tail::dropsUnseen);
    this.settings = settings;
    this.destinations = destinations;
    this.tail = tail;
    this.redaction = redaction;
    this.counters = counters;
    this.refused = counters.refusedAtHandOff;
    this.log = log;
    this.wakeSpans = Math.max(1, Math.min(settings.batchSpans(), settings.maxSpans() / 4));
    this.wakeBytes = settings.batchBytes();
  }

  void start() {
    thread.start();
  }

  void stop() {
    stopping = true;
    LockSupport.unpark(thread);
    Threads.join(thread, Threads.GRACE_NANOS);
  }

  /** Runs on the application's thread. */
  void offer(SpanRecord span) {
    span.bytes = Sizes.of(span);
    Trimmer.releaseRoot(span);
    if (span.bytes > settings.maxSpanBytes()) {
      span = Trimmer.fit(span, settings.maxSpanBytes());
      counters.trimmedToFit.incrementAndGet();
    }
    span.bytes += Sizes.ofTrace(span);
    if (tail != null) {
      tail.ended(span);
    }
    if (!handOff.offer(span)) {
      refused.incrementAndGet();
      counters.count(DropReason.QUEUE_FULL, 1);
    } else if (asleep && isWorthWaking()) {
      asleep = false;
      LockSupport.unpark(thread);
    }
  }

  private boolean isWorthWaking() {
    return handOff.holds(polling ? Integer.MAX_VALUE : wakeSpans, wakeBytes);
  }

  /**
   * Lets a busy destination fetch its next spans itself. They then cross from one core's cache to
   * another's once, not twice, and this thread only steps in when the destination is held up.
   */
  void help() throws InterruptedException {
    helped = drain(false, false, 0);
  }

  /** Returns the number of spans that have been offered. */
  long ended() {
    return handOff.accepted() + refused.get();
  }

  int queued() {
    return handOff.size() + held;
  }

  @Override
  public void run() {
    long nextDue = System.nanoTime() + settings.delayNanos();
    long acceptedBefore = 0;
    while (!stopping) {
      try {
        boolean due = System.nanoTime() - nextDue >= 0;
        if (due || !helped || isWorthWaking()) {
          drain(due, false, Long.MAX_VALUE);
        }
        helped = false;
        if (due) {
          nextDue = System.nanoTime() + settings.delayNanos();
          for (Destination destination : destinations) {
            destination.makeDue(false);
          }
        }
        long accepted = handOff.accepted();
        polling =
            settings.maxSpans() == Integer.MAX_VALUE && accepted - acceptedBefore >= wakeSpans;
        acceptedBefore = accepted;
        asleep = true;
        if (!isWorthWaking()) {
          long untilDue = nextDue - System.nanoTime();
          LockSupport.parkNanos(this, polling ? Math.min(BUSY_POLL_NANOS, untilDue) : untilDue);
        }
        asleep = false;
      } catch (Throwable fault) {
        log.contained("Dispatching spans", fault);
      }
    }
  }

  /**
   * Passes on all that has been handed off. Returns false if another thread's drain took too long.
   *
   * @param sweep whether to look for traces that have waited long enough
   * @param last whether no trace may wait any longer
   */
  boolean drain(boolean sweep, boolean last, long waitNanos) throws InterruptedException {
    if (draining.isHeldByCurrentThread() || !draining.tryLock(waitNanos, NANOSECONDS)) {
      return false;
    }
    try {
      List<SpanRecord> spans = take(sweep, last);
      int waiting = tail == null ? 0 : tail.waiting();
      for (int from = 0; from < spans.size(); from += CHUNK) {
        held = waiting + spans.size() - from;
        passOn(spans.subList(from, Math.min(spans.size(), from + CHUNK)));
      }
      held = waiting;
      warn();
      return true;
    } finally {
      draining.unlock();
    }
  }

  private List<SpanRecord> take(boolean sweep, boolean last) {
    held = queued();
    List<SpanRecord> arrived = new ArrayList<>(tail == null ? handOff.size() : 0);
    handOff.takeAll(arrived);
    if (tail == null) {
      return arrived;
    }
    List<SpanRecord> kept = new ArrayList<>();
    tail.accept(arrived, kept);
    if (sweep) {
      tail.sweep(last, kept);
    }
    return kept;
  }

  private void passOn(List<SpanRecord> chunk) {
    int kept = 0;
    for (int i = 0; i < chunk.size(); i++) {
      SpanRecord span = chunk.get(i);
      if (span.trace.isDropped()) {
        counters.count(DropReason.IGNORED, 1);
        continue;
      } else if (span.metALimit()) {
        counters.trimmedToLimits.incrementAndGet();
        counters.warnOfTrimming(
            "Spans met a limit, and lost attributes, events, links or part of a value."
                + " The OTEL_*_LIMIT settings raise the limits.");
      }
      try {
        chunk.set(kept, redaction.apply(span));
        kept++;
      } catch (Throwable fault) {
        counters.count(DropReason.EXPORTER_FAILED, 1);
        log.contained("Redacting a span, which was dropped,", fault);
      }
    }
    for (int i = 0; kept > 0 && i < destinations.size(); i++) {
      destinations.get(i).offer(chunk.subList(0, kept));
    }
  }

  /** Says here what callers only counted, since logging may block. */
  private void warn() {
    if (refused.get() != refusalsSaid) {
      refusalsSaid = refused.get();
      counters.warnOfLoss(
          DropReason.QUEUE_FULL,
          "spans ended faster than they could be queued. The queue holds "
              + (settings.maxBytes() >> 10)
              + " kB (SPANWISE_QUEUE_SIZE).");
    }
    if (counters.trimmedToFit.get() != trimsSaid) {
      trimsSaid = counters.trimmedToFit.get();
      counters.warnOfTrimming(Counters.TOO_LARGE);
    }
  }
}
