package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.Log;
import dev.spanwise.internal.span.LocalTrace;
import dev.spanwise.internal.span.SpanRecord;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds a trace's spans until its topmost local span ends, and then keeps or drops them together.
 * One thread at a time calls it.
 *
 * <p>A trace that cannot wait for its root is kept, since an error may yet come: one that is
 * already slow, has waited {@link #MAX_WAIT_NANOS}, holds a quarter of the buffer, or is the oldest
 * in a full buffer.
 */
public final class TailSampler {
  static final long MAX_WAIT_NANOS = SECONDS.toNanos(30);

  private enum Decision {
    KEEP,
    DROP
  }

  /** The spans of one trace, and a link in the list of waiting traces. */
  private static final class Waiting {
    final LocalTrace trace;
    final List<SpanRecord> spans = new ArrayList<>();
    long bytes;
    @Nullable Waiting older;
    @Nullable Waiting newer;

    Waiting(LocalTrace trace) {
      this.trace = trace;
    }
  }

  private final double ratio;
  private final long slowNanos;
  private final List<Predicate<SpanData>> rules;
  private final long maxBytes;
  private final Counters counters;
  private final Log log;
  private @Nullable Waiting oldest;
  private @Nullable Waiting newest;
  private long bytes;
  private int spans;
  private long dropped;

  public TailSampler(
      double ratio,
      long slowNanos,
      List<Predicate<SpanData>> rules,
      long maxBytes,
      Counters counters,
      Log log) {
    this.ratio = ratio;
    this.slowNanos = slowNanos;
    this.rules = List.copyOf(rules);
    this.maxBytes = maxBytes;
    this.counters = counters;
    this.log = log;
  }

  /** Runs on the application's thread, which has the span in its cache. */
  void ended(SpanRecord span) {
    if (span.isLocalRoot() && span.endEpochNanos - span.startEpochNanos < slowNanos) {
      span.trace.endedQuickly = true;
    }
  }

  /**
   * Drops a span by its trace alone, if it can. Most traces have ended by the time their first span
   * is taken, so most spans are never read at all.
   */
  boolean dropsUnseen(LocalTrace trace) {
    if (trace.tailState == null
        && trace.endedQuickly
        && rules.isEmpty()
        && !trace.isWorthKeeping()
        && !isInShare(trace)) {
      trace.tailState = Decision.DROP;
    }
    if (trace.tailState != Decision.DROP) {
      return false;
    }
    dropped++;
    return true;
  }

  /** Adds to {@code kept} whatever the arrival of these spans lets go. */
  void accept(List<SpanRecord> arrived, List<SpanRecord> kept) {
    for (SpanRecord span : arrived) {
      accept(span, kept);
    }
    counters.count(DropReason.TAIL_SAMPLED, dropped);
    dropped = 0;
  }

  private void accept(SpanRecord span, List<SpanRecord> kept) {
    LocalTrace trace = span.trace;
    Object state = trace.tailState;
    if (state == Decision.KEEP) {
      kept.add(span);
      return;
    } else if (state == Decision.DROP) {
      dropped++;
      return;
    }
    Waiting waiting = hold((Waiting) state, span);
    if (trace.isWorthKeeping() || isInShare(trace) || meetsARule(span)) {
      decide(waiting, Decision.KEEP, kept);
    } else if (span.isLocalRoot()) {
      decide(waiting, trace.endedQuickly ? Decision.DROP : Decision.KEEP, kept);
    } else if (waiting.bytes > maxBytes / 4) {
      keepEarly(waiting, kept);
    }
    while (bytes > maxBytes && oldest != null) {
      keepEarly(oldest, kept);
    }
  }

  /** Lets go of the traces that have waited long enough, or of all. */
  void sweep(boolean all, List<SpanRecord> kept) {
    Waiting waiting = oldest;
    while (waiting != null) {
      Waiting next = waiting.newer;
      if (waiting.trace.isWorthKeeping()) {
        decide(waiting, Decision.KEEP, kept);
      } else if (all || hasRunLong(waiting.trace)) {
        keepEarly(waiting, kept);
      }
      waiting = next;
    }
  }

  int waiting() {
    return spans;
  }

  /** Returns whether an open trace is sure to be kept. Safe from any thread. */
  boolean willKeep(LocalTrace trace) {
    Object state = trace.tailState;
    return state == Decision.KEEP
        || (state != Decision.DROP
            && (trace.isWorthKeeping() || isInShare(trace) || hasRunLong(trace)));
  }

  private boolean hasRunLong(LocalTrace trace) {
    SpanRecord root = requireNonNull(trace.root);
    long age = trace.now() - root.startEpochNanos;
    // A root that has ended is on its way here, unless the hand-off was full.
    return age >= MAX_WAIT_NANOS || (age >= slowNanos && !trace.hasRootEnded());
  }

  /** Mixes the id, so that the share does not depend on what a ratio sampler has let through. */
  private boolean isInShare(LocalTrace trace) {
    long mixed = (trace.idLow ^ (trace.idLow >>> 32)) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L;
    return (mixed >>> 11) * 0x1p-53 < ratio;
  }

  private boolean meetsARule(SpanRecord span) {
    if (rules.isEmpty()) {
      return false;
    }
    SpanData data = span.asSpanData();
    for (Predicate<SpanData> rule : rules) {
      try {
        if (rule.test(data)) {
          return true;
        }
      } catch (Throwable fault) {
        log.contained("A tail-sampling rule, whose trace was kept,", fault);
        return true;
      }
    }
    return false;
  }

  private Waiting hold(@Nullable Waiting waiting, SpanRecord span) {
    if (waiting == null) {
      waiting = new Waiting(span.trace);
      span.trace.tailState = waiting;
      waiting.older = newest;
      if (newest == null) {
        oldest = waiting;
      } else {
        newest.newer = waiting;
      }
      newest = waiting;
    }
    waiting.spans.add(span);
    waiting.bytes += span.bytes;
    spans++;
    bytes += span.bytes;
    return waiting;
  }

  private void keepEarly(Waiting waiting, List<SpanRecord> kept) {
    counters.decidedEarly.incrementAndGet();
    decide(waiting, Decision.KEEP, kept);
  }

  private void decide(Waiting waiting, Decision decision, List<SpanRecord> kept) {
    waiting.trace.tailState = decision;
    unlink(waiting);
    spans -= waiting.spans.size();
    bytes -= waiting.bytes;
    if (decision == Decision.KEEP) {
      kept.addAll(waiting.spans);
    } else {
      dropped += waiting.spans.size();
    }
  }

  private void unlink(Waiting waiting) {
    if (waiting.older == null) {
      oldest = waiting.newer;
    } else {
      waiting.older.newer = waiting.newer;
    }
    if (waiting.newer == null) {
      newest = waiting.older;
    } else {
      waiting.newer.older = waiting.older;
    }
  }
}
