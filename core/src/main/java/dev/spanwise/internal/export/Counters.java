package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.sink.DropReason;
import dev.spanwise.internal.span.FailedEnds;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Counts what became of the spans, and warns of losses at a limited rate. */
public final class Counters {
  private static final DropReason[] REASONS = DropReason.values();

  private static final String LIMITED =
      "Spans met a limit, and lost attributes, events, links or part of a value."
          + " The OTEL_*_LIMIT settings raise the limits.";
  private static final String BROKEN_OFF =
      "an error, such as a stack overflow or a full heap, struck while they were being handled.";

  static final String TOO_LARGE =
      "A span was too large for the queue or the receiver, and its largest values were cut.";

  public final LongAdder started = new LongAdder();
  public final AtomicLong exported = new AtomicLong();
  public final AtomicLong trimmedToLimits = new AtomicLong();
  public final AtomicLong trimmedToFit = new AtomicLong();
  public final AtomicLong decidedEarly = new AtomicLong();
  final AtomicLong refusedAtHandOff = new AtomicLong();

  /** Says which queue was full last. */
  volatile String fullQueue = "";

  private final FailedEnds failedEnds;
  private final Map<DropReason, AtomicLong> dropped = new EnumMap<>(DropReason.class);
  private final Log log;
  private volatile boolean finishing;
  private volatile String lastCause = "";
  private long lossesSummarised;

  // The counts as they were last warned of. Only the dispatcher's thread uses them.
  private long fullSaid;
  private long brokenSaid;
  private long limitedSaid;
  private long cutSaid;

  public Counters(FailedEnds failedEnds, Log log) {
    this.failedEnds = failedEnds;
    this.log = log;
    for (DropReason reason : REASONS) {
      dropped.put(reason, new AtomicLong());
    }
  }

  public long dropped(DropReason reason) {
    long count = requireNonNull(dropped.get(reason)).get();
    if (reason == DropReason.QUEUE_FULL) {
      return count + refusedAtHandOff.get();
    }
    return reason == DropReason.INTERNAL_ERROR ? count + failedEnds.count() : count;
  }

  /** Returns the number of spans that ended, and never reached the intake. */
  long failedEnds() {
    return failedEnds.count();
  }

  /** Only counts, so an application's thread may call it. */
  void count(DropReason reason, long spans) {
    requireNonNull(dropped.get(reason)).addAndGet(spans);
  }

  /** Returns false if it is too soon for another warning, or there is no room for one. */
  boolean warnOfLoss(DropReason reason, String cause) {
    lastCause = cause;
    if (finishing) {
      return true;
    } else if (!log.isDue(reason.name())) {
      return false;
    }
    log.warn(
        "Spans were dropped (" + reason.label() + ", " + dropped(reason) + " so far): " + cause);
    return true;
  }

  void warnOfTrimming(String cause) {
    if (log.isDue(cause)) {
      log.warn(cause);
    }
  }

  /** Says what others only counted, since logging may block and needs room. */
  void warnOfCounted() {
    long full = dropped(DropReason.QUEUE_FULL);
    if (full != fullSaid) {
      fullSaid = full;
      warnOfLoss(DropReason.QUEUE_FULL, fullQueue);
    }
    long broken = dropped(DropReason.INTERNAL_ERROR);
    if (broken != brokenSaid && warnOfLoss(DropReason.INTERNAL_ERROR, BROKEN_OFF)) {
      brokenSaid = broken;
    }
    if (trimmedToLimits.get() != limitedSaid) {
      limitedSaid = trimmedToLimits.get();
      warnOfTrimming(LIMITED);
    }
    if (trimmedToFit.get() != cutSaid) {
      cutSaid = trimmedToFit.get();
      warnOfTrimming(TOO_LARGE);
    }
  }

  /** Holds back the warnings of losses, which {@link #summarise} then gives in one line. */
  void beginFinishing() {
    finishing = true;
  }

  /** Says what was not delivered in the engine's life, unless that has been said already. */
  synchronized void summarise(long stillOpen, long stillQueued) {
    long total = 0;
    StringJoiner parts = new StringJoiner(", ");
    for (DropReason reason : REASONS) {
      long count = dropped(reason);
      count += reason == DropReason.UNFINISHED ? stillOpen : 0;
      count += reason == DropReason.SHUTDOWN ? stillQueued : 0;
      if (reason.isLoss && count > 0) {
        total += count;
        parts.add(count + " " + reason.label());
      }
    }
    if (total > lossesSummarised) {
      lossesSummarised = total;
      log.warn(
          (total == 1 ? "1 span was" : total + " spans were")
              + " not delivered ("
              + parts
              + ")"
              + (lastCause.isEmpty() ? "." : ": " + lastCause));
    }
  }
}
