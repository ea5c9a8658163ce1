package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.Log;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Counts what became of the spans, and warns of losses at a limited rate. */
public final class Counters {
  private static final DropReason[] REASONS = DropReason.values();

  static final String TOO_LARGE =
      "A span was too large for the queue or the receiver, and its largest values were cut.";

  public final LongAdder started = new LongAdder();
  public final AtomicLong exported = new AtomicLong();
  public final AtomicLong trimmedToLimits = new AtomicLong();
  public final AtomicLong trimmedToFit = new AtomicLong();
  public final AtomicLong decidedEarly = new AtomicLong();
  final AtomicLong refusedAtHandOff = new AtomicLong();

  private final Map<DropReason, AtomicLong> dropped = new EnumMap<>(DropReason.class);
  private final Log log;
  private volatile boolean finishing;
  private volatile String lastCause = "";
  private long lossesSummarised;

  public Counters(Log log) {
    this.log = log;
    for (DropReason reason : REASONS) {
      dropped.put(reason, new AtomicLong());
    }
  }

  public long dropped(DropReason reason) {
    return requireNonNull(dropped.get(reason)).get();
  }

  /** Only counts, so an application's thread may call it. */
  void count(DropReason reason, long spans) {
    requireNonNull(dropped.get(reason)).addAndGet(spans);
  }

  void warnOfLoss(DropReason reason, String cause) {
    lastCause = cause;
    if (!finishing && log.isDue(reason.name())) {
      log.warn(
          "Spans were dropped (" + reason.label() + ", " + dropped(reason) + " so far): " + cause);
    }
  }

  void warnOfTrimming(String cause) {
    if (log.isDue(cause)) {
      log.warn(cause);
    }
  }

  /** Holds back the warnings of losses, which {@link #summarise} then gives in one line. */
  void beginFinishing() {
    finishing = true;
  }

  /** Says what was not delivered in the engine's life, unless that has been said already. */
  synchronized void summarise(long stillOpen) {
    long total = 0;
    StringJoiner parts = new StringJoiner(", ");
    for (DropReason reason : REASONS) {
      long count = reason == DropReason.UNFINISHED ? stillOpen : dropped(reason);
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
