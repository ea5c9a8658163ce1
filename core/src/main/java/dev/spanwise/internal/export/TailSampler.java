package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.spanwise.api.internal.source.FirstUse;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.SpanRecord;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds a trace's spans until its topmost local span ends, and then keeps or drops them together.
 * The dispatcher's thread calls it. Whatever can fail comes before the first change of state.
 *
 * <p>A trace that cannot wait for its root is kept, since an error may yet come: one that is
 * already slow, has waited {@link #MAX_WAIT_NANOS}, holds a quarter of the buffer, or is the oldest
 * in a full buffer.
 */
public final class TailSampler {
  static final long MAX_WAIT_NANOS = SECONDS.toNanos(30);

  private static final int WAITING_BYTES = 128;

  private enum Decision {
    KEEP,
    DROP
  }

  /** The spans of one trace, and a link in the list of waiting or of released traces. */
  private static final class Waiting {
    final LocalTrace trace;
    final List<@Nullable SpanRecord> spans = new ArrayList<>();
    long bytes;
    int handedOut;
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
  private @Nullable Waiting firstReleased;
  private @Nullable Waiting lastReleased;
  private long bytes;
  private int spans;
  private int dropped;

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
    FirstUse.initialise(Decision.class);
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
    return trace.tailState == Decision.DROP;
  }

  /**
   * Returns true if the span's trace is known to be kept. Otherwise the span is dropped, or held
   * until it is {@linkplain #nextReleased released}. If it throws, it has done neither.
   */
  boolean passes(SpanRecord span) {
    LocalTrace trace = span.trace;
    Object state = trace.tailState;
    if (state == Decision.KEEP) {
      return true;
    } else if (state == Decision.DROP) {
      dropped++;
      return false;
    }
    boolean keeps = trace.isWorthKeeping() || isInShare(trace) || meetsARule(span);
    Waiting waiting = hold((Waiting) state, span);
    if (keeps) {
      decide(waiting, Decision.KEEP);
    } else if (span.isLocalRoot()) {
      decide(waiting, trace.endedQuickly ? Decision.DROP : Decision.KEEP);
    } else if (waiting.bytes > maxBytes / 4) {
      keepEarly(waiting);
    }
    while (bytes > maxBytes && oldest != null) {
      keepEarly(oldest);
    }
    return false;
  }

  /** Releases the traces that have waited long enough, or all. */
  void sweep(boolean all) {
    Waiting waiting = oldest;
    while (waiting != null) {
      Waiting next = waiting.newer;
      if (waiting.trace.isWorthKeeping()) {
        decide(waiting, Decision.KEEP);
      } else if (all || hasRunLong(waiting.trace)) {
        keepEarly(waiting);
      }
      waiting = next;
    }
  }

  boolean hasReleased() {
    return firstReleased != null;
  }

  /** Gives up the oldest span that was held and is now kept. */
  @Nullable SpanRecord nextReleased() {
    Waiting released = firstReleased;
    if (released == null) {
      return null;
    }
    SpanRecord span = released.spans.set(released.handedOut++, null);
    spans--;
    if (released.handedOut == released.spans.size()) {
      firstReleased = released.newer;
      lastReleased = firstReleased == null ? null : lastReleased;
    }
    return span;
  }

  /** Returns the number of spans that wait, or are released and not yet given up. */
  int held() {
    return spans;
  }

  /** Returns the number of spans that {@link #passes} has dropped since the last call. */
  int takeDropped() {
    int count = dropped;
    dropped = 0;
    return count;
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

  private Waiting hold(@Nullable Waiting known, SpanRecord span) {
    Waiting waiting = known != null ? known : new Waiting(span.trace);
    waiting.spans.add(span);
    if (known == null) {
      span.trace.tailState = waiting;
      waiting.older = newest;
      if (newest == null) {
        oldest = waiting;
      } else {
        newest.newer = waiting;
      }
      newest = waiting;
    }
    long size = span.bytes + (known == null ? WAITING_BYTES : 0L);
    waiting.bytes += size;
    spans++;
    bytes += size;
    return waiting;
  }

  private void keepEarly(Waiting waiting) {
    decide(waiting, Decision.KEEP);
    counters.decidedEarly.incrementAndGet();
  }

  private void decide(Waiting waiting, Decision decision) {
    waiting.trace.tailState = decision;
    unlink(waiting);
    bytes -= waiting.bytes;
    if (decision == Decision.DROP) {
      spans -= waiting.spans.size();
      dropped += waiting.spans.size();
    } else if (lastReleased == null) {
      firstReleased = waiting;
      lastReleased = waiting;
    } else {
      lastReleased.newer = waiting;
      lastReleased = waiting;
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
    waiting.older = null;
    waiting.newer = null;
  }
}
