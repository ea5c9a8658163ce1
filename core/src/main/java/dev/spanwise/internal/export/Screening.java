package dev.spanwise.internal.export;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.Rewrite;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.sink.DropReason;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes a chunk of spans through tail sampling and redaction, on the dispatcher's thread. Progress
 * is kept span by span, so an error costs only the span in hand.
 */
final class Screening {
  final HandOff.Chunk arrived = new HandOff.Chunk();

  /** The redacted spans that go on to the destinations. */
  final HandOff.Chunk passed = new HandOff.Chunk();

  private final @Nullable TailSampler tail;
  private final Rewrite redaction;
  private final Counters counters;
  private final Log log;
  private volatile boolean stopped;
  private int next;
  private boolean inHand;

  // Not yet in the counters.
  private int tailSampled;
  private int ignored;
  private int limited;
  private int lost;

  Screening(@Nullable TailSampler tail, Rewrite redaction, Counters counters, Log log) {
    this.tail = tail;
    this.redaction = redaction;
    this.counters = counters;
    this.log = log;
  }

  /** Has tail sampling let go of the traces that have waited long enough, or of all. */
  void sweep(boolean all) {
    if (tail != null) {
      tail.sweep(all);
    }
  }

  boolean hasSpansLeft() {
    return next < arrived.size || arrived.discarded > 0 || (tail != null && tail.hasReleased());
  }

  /** Returns the number of spans that are here, once {@link #account} has counted the others. */
  int held() {
    return arrived.size - next + arrived.discarded + (tail == null ? 0 : tail.held());
  }

  /** Goes on until no span is left or {@link #passed} is full. */
  void run() {
    if (inHand) {
      inHand = false;
      lost++;
    }
    tailSampled += arrived.discarded;
    arrived.discarded = 0;
    while (!stopped && passed.size < passed.spans.length && hasSpansLeft()) {
      SpanRecord released = tail == null ? null : tail.nextReleased();
      if (released != null) {
        inHand = true;
        pass(released);
      } else {
        SpanRecord span = requireNonNull(arrived.spans[next]);
        arrived.spans[next++] = null;
        inHand = true;
        if (tail == null || tail.passes(span)) {
          pass(span);
        }
      }
      inHand = false;
    }
    if (next == arrived.size) {
      arrived.size = 0;
      next = 0;
    }
  }

  private void pass(SpanRecord span) {
    if (span.trace.isDropped()) {
      ignored++;
      return;
    }
    SpanRecord redacted;
    try {
      redacted = redaction.apply(span);
    } catch (RuntimeException | StackOverflowError fault) {
      log.contained("Redacting a span, which was dropped,", fault);
      lost++;
      return;
    }
    if (redacted != span) {
      // The original's size may count its trace, and the trace may hold the original as its root.
      redacted.bytes =
          Math.max(redacted.bytes, span.bytes) + (span.trace.root == span ? span.bytes : 0);
    }
    limited += span.metALimit() ? 1 : 0;
    passed.spans[passed.size++] = redacted;
  }

  /** Counts what was left out, and forgets what has passed. Returns whether no span was lost. */
  boolean account() {
    boolean whole = lost == 0;
    counters.count(DropReason.TAIL_SAMPLED, tailSampled + (tail == null ? 0 : tail.takeDropped()));
    tailSampled = 0;
    counters.count(DropReason.IGNORED, ignored);
    ignored = 0;
    counters.count(DropReason.INTERNAL_ERROR, lost);
    lost = 0;
    counters.trimmedToLimits.addAndGet(limited);
    limited = 0;
    Arrays.fill(passed.spans, 0, passed.size, null);
    passed.size = 0;
    return whole;
  }

  /** Makes {@link #run} return after the span in hand. Safe from any thread. */
  void stop() {
    stopped = true;
  }
}
