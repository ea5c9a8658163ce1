package dev.spanwise.internal.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.spanwise.internal.data.Sizes;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.Trimmer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The application's side of the pipeline: sizes an ended span, hands it off, and wakes the reader
 * when that is worth its cost.
 */
final class Intake {
  /** While spans pour in the reader looks by itself, and no caller pays for waking it. */
  private static final long BUSY_POLL_NANOS = MILLISECONDS.toNanos(40);

  final HandOff handOff;
  private final QueueSettings settings;
  private final @Nullable TailSampler tail;
  private final Counters counters;
  private final String fullQueue;
  private final int wakeSpans;
  private volatile @Nullable Thread sleeper;
  private volatile boolean woken;
  private volatile boolean polling;
  private long acceptedAtLastSleep;

  Intake(QueueSettings settings, @Nullable TailSampler tail, Counters counters) {
    this.handOff = new HandOff(settings.maxBytes(), tail == null ? null : tail::dropsUnseen);
    this.settings = settings;
    this.tail = tail;
    this.counters = counters;
    this.wakeSpans = Math.max(1, Math.min(settings.batchSpans(), settings.maxSpans() / 4));
    this.fullQueue =
        "spans ended faster than they could be queued. The queue holds "
            + (settings.maxBytes() >> 10)
            + " kB (SPANWISE_QUEUE_SIZE).";
  }

  /** Throws only if the span is neither accepted nor counted as refused. */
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
      span.trace.forgetSize();
      counters.fullQueue = fullQueue;
      counters.refusedAtHandOff.incrementAndGet();
      return;
    }
    Thread asleep = sleeper;
    try {
      if (asleep != null && isWorthWaking()) {
        sleeper = null;
        LockSupport.unpark(asleep);
      }
    } catch (Throwable noRoom) {
      sleeper = asleep; // the next caller wakes it
    }
  }

  private boolean isWorthWaking() {
    return handOff.holds(polling ? Integer.MAX_VALUE : wakeSpans, settings.batchBytes());
  }

  /** Ends the reader's sleep, or else its next one. */
  void wake() {
    woken = true;
    LockSupport.unpark(sleeper);
  }

  /** Lets the reader sleep until enough spans wait, or for a time at the most. */
  void sleep(long nanos) {
    long accepted = handOff.accepted();
    polling =
        settings.maxSpans() == Integer.MAX_VALUE && accepted - acceptedAtLastSleep >= wakeSpans;
    acceptedAtLastSleep = accepted;
    sleeper = Thread.currentThread();
    if (!woken && !isWorthWaking()) {
      LockSupport.parkNanos(this, polling ? Math.min(BUSY_POLL_NANOS, nanos) : nanos);
    }
    sleeper = null;
    woken = false;
  }

  /** Returns the number of spans that have been offered. */
  long offered() {
    return handOff.accepted() + counters.refusedAtHandOff.get();
  }
}
